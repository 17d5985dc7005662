"""Finds the languages, and reads their settings. Each is a folder of data under `languages/`."""

import os

LANGUAGES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "languages")
SETTINGS_FILE = "language.tsv"


def read_rows(path: str) -> list[list[str]]:
    """Return the rows of one of our own tables, or none if the language has no such table."""
    if not os.path.exists(path):
        return []
    with open(path, encoding="utf-8") as file:
        return [line.rstrip("\n").split("\t") for line in file if line[0] not in "#\n"]


def language_codes() -> list[str]:
    """Return the name of each folder that holds a language."""
    names = sorted(os.listdir(LANGUAGES))
    return [code for code in names if os.path.exists(os.path.join(LANGUAGES, code, SETTINGS_FILE))]


def read_settings(code: str) -> dict[str, list[str]]:
    """Return the values of each of a language's settings. A setting can take several rows."""
    settings: dict[str, list[str]] = {}
    for key, values in read_rows(os.path.join(LANGUAGES, code, SETTINGS_FILE)):
        settings.setdefault(key, []).extend(value.replace("␣", " ") for value in values.split())
    return settings


def setting_of_every_language(key: str) -> list[str]:
    """Return the values that all the languages together have for one setting."""
    return [value for code in language_codes() for value in read_settings(code).get(key, [])]


def language_names() -> dict[str, str]:
    """Return each language's name, by its code."""
    return {code: " ".join(read_settings(code)["name"]) for code in language_codes()}


[[DEFAULT_LANGUAGE]] = read_rows(os.path.join(LANGUAGES, "default.tsv"))
