"""A clean journal of a linear DN 50 valve, worked out by hand from Q = Kv/35700·√(ΔP/ρ)."""

import math

HEADER = "sample,opening [%],p1 [kPa abs],p2 [kPa abs],dp [kPa],t [degC],q [m3/h]"
KV = {50: 20.0, 100: 40.0}
DENSITY_AT_20 = 998.4


def rows(sample=1, scale=1.0):
    for opening, kv in KV.items():
        for step, wobble in enumerate((1.0, 1.002, 0.998, 1.001, 0.999, 1.0)):
            dp = 60 + 20 * step
            flow = 3600 * kv * scale * wobble / 35700 * math.sqrt(dp * 1000 / DENSITY_AT_20)
            yield [sample, opening, 500 + dp, 500, dp, 20, round(flow, 4)]


def write_journal(path, sample=1, scale=1.0):
    path.write_text("\n".join([HEADER, *(",".join(map(str, row)) for row in rows(sample, scale))]))
    return path
