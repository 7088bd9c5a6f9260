"""The application's look, and Qt's own words in the user's language."""

from importlib.resources import files
from typing import cast

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtWidgets import QApplication

from standrig.base.language import current_language


def dress() -> None:
    """Call again after the language changes."""
    application = cast(QApplication, QApplication.instance())
    if not application.styleSheet():
        application.setStyle("Fusion")
        application.styleHints().setColorScheme(Qt.ColorScheme.Light)
        application.setStyleSheet((files("standrig.gui") / "style.qss").read_text(encoding="utf-8"))
    QLocale.setDefault(QLocale("ru_RU" if current_language() == "ru" else "en_GB"))
    for old in application.findChildren(QTranslator):
        application.removeTranslator(old)
        old.deleteLater()
    translator = QTranslator(application)
    if translator.load(
        f"qtbase_{current_language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    ):
        application.installTranslator(translator)
