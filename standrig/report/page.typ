// Every string arrives as JSON data, so nothing that a user typed is ever read as markup.
#let doc = json("document.json")
#let rule = 0.4pt + luma(90)
#set document(title: doc.title)
#set text(font: "DejaVu Sans", size: 9pt, lang: doc.language, hyphenate: false)
#set page(
  paper: "a4",
  margin: (left: 20mm, right: 12mm, top: 22mm, bottom: 20mm),
  header: if doc.mark != "" {
    align(center, box(stroke: 1pt, inset: (x: 10pt, y: 4pt), text(weight: "bold", size: 10pt, doc.mark)))
  },
  footer: context {
    set text(size: 7pt)
    line(length: 100%, stroke: rule)
    v(-4pt)
    grid(columns: (1fr, auto), gutter: 8pt, doc.footer, counter(page).display("1 / 1", both: true))
  },
)
#show heading.where(level: 1): set text(size: 11pt)
#show heading.where(level: 2): set text(size: 9.5pt)
#show heading: set block(above: 14pt, below: 8pt)
// A serial number or a hash has no spaces to break at.
#show regex("[^\s]{27,}"): long => long.text.clusters().map(box).join()

#align(center)[
  #text(size: 15pt, weight: "bold", doc.title) \
  #text(size: 10pt, doc.subtitle)
]

#let typeset(item) = {
  if item.kind == "heading" {
    heading(level: item.level, item.text)
  } else if item.kind == "paragraph" {
    par(text(weight: if item.strong { "bold" } else { "regular" }, item.text))
  } else if item.kind == "facts" {
    set text(size: 8.5pt)
    table(
      columns: (56mm, 1fr),
      stroke: (x, y) => (bottom: 0.3pt + luma(190)),
      inset: (left: 0pt, right: 3mm, y: 3pt),
      ..item.rows.flatten(),
    )
  } else if item.kind == "table" {
    block(breakable: item.rows.len() > 14 or item.title == "", {
      if item.title != "" {
        block(sticky: true, above: 12pt, below: 5pt, text(weight: "bold", item.title))
      }
      if item.note != "" { block(sticky: true, above: 5pt, below: 5pt, text(size: 7.5pt, item.note)) }
      set text(size: item.size * 1pt)
      table(
        columns: item.widths.map(width => width * 1mm),
        stroke: rule,
        inset: (x: 1mm, y: 2.6pt),
        fill: (x, y) => if y == 0 { luma(235) },
        align: (x, y) => if y == 0 { center + horizon } else if item.numeric.at(x) { right } else { left },
        table.header(..item.header),
        ..item.rows.flatten(),
      )
    })
  } else if item.kind == "chart" {
    block(above: 6pt, below: 6pt, image(item.file, width: 170mm))
  } else if item.kind == "signatures" {
    block(breakable: false, above: 14pt, grid(
      columns: (56mm, 50mm, 1fr),
      column-gutter: 5mm,
      row-gutter: 14pt,
      align: bottom,
      ..item.people.map(((role, name)) => (role, line(length: 100%, stroke: rule), name)).flatten(),
    ))
  }
}

// A signature stays on one page with what it signs.
#for (item, next) in doc.blocks.zip(doc.blocks.slice(1) + ((kind: none),)) {
  if next.kind == "signatures" {
    block(sticky: true, breakable: item.at("rows", default: ()).len() > 14, typeset(item))
  } else {
    typeset(item)
  }
}
