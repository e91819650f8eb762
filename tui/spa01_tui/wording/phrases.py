"""Text that is put into a language only when it is shown."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

from spa01.errors import Message, ValueFormatter
from spa01_tui.wording.characters import printable

Language = Literal["es", "en"]
LANGUAGES: tuple[Language, ...] = ("es", "en")


class Phrase:
    """Ours to say, in both languages. ``values`` fill the ``{fields}`` and may be any ``Text``."""

    def __init__(self, es: str, en: str, /, **values: Any) -> None:
        self.es, self.en, self.values = es, en, values

    def fill(self, **values: Any) -> Phrase:
        return Phrase(self.es, self.en, **self.values | values)


@dataclass(frozen=True)
class Term:
    """An English word from the engine, such as a header label, with its Spanish in ``es/``."""

    english: str


Text = str | Phrase | Term | Message
"""A plain string is shown as it is, in either language."""


def joined(*parts: Text, separator: str = " ") -> Phrase:
    template = separator.join(f"{{part{index}}}" for index in range(len(parts)))
    return Phrase(template, template, **{f"part{n}": part for n, part in enumerate(parts)})


def say(text: Text, language: Language) -> str:
    """``text`` as one line in ``language``, free of control characters."""
    return printable(_Speaker(language).word(text))


@cache
def spanish(section: Literal["messages", "terms"]) -> dict[str, str]:
    entries: dict[str, str] = {}
    for path in sorted(Path(__file__).with_name("es").glob("*.toml")):
        entries |= tomllib.loads(path.read_text(encoding="utf-8")).get(section, {})
    return entries


_LINE = Phrase("línea {number}", "line {number}")
_CHANNEL = Phrase("canal {name}", "channel {name}")


class _Speaker(ValueFormatter):
    def __init__(self, language: Language) -> None:
        self._in_spanish = language == "es"

    def word(self, text: Text) -> str:
        if isinstance(text, Phrase):
            template = text.es if self._in_spanish else text.en
            return self.format(template, **text.values) if text.values else template
        if isinstance(text, Term):
            terms = spanish("terms") if self._in_spanish else {}
            return terms.get(text.english, text.english)
        if isinstance(text, Message):
            place = self._place(text)
            return f"{place}: {self._cause(text)}" if place else self._cause(text)
        return text

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "term" and not isinstance(value, tuple | list):
            return self.word(Term(str(value)))
        if isinstance(value, Phrase | Term | Message):
            value = self.word(value)
        return super().format_field(value, format_spec)

    def _place(self, message: Message) -> str:
        parts: list[Text] = [message.path] if message.path else []
        if message.line:
            parts.append(_LINE.fill(number=message.line))
        if message.channel:
            parts.append(_CHANNEL.fill(name=message.channel))
        return ", ".join(map(self.word, parts))

    def _cause(self, message: Message) -> str:
        if self._in_spanish and message.code in spanish("messages"):
            try:
                return self.format(spanish("messages")[message.code], **message.values)
            except (LookupError, ValueError, TypeError):
                pass  # A warning stored by another version may carry other values.
        return message.cause
