"""Recognises a number with all that belongs to it: sign, unit, range and suffix."""

import re

from sinhala_g2p.normalizer.cursor import NOTHING, Cursor, Following
from sinhala_g2p.normalizer.expressions import (
    Date,
    Digits,
    Expression,
    Fraction,
    Number,
    Phrase,
    Range,
    Reading,
    Series,
    Time,
)
from sinhala_g2p.normalizer.figures import (
    FRACTIONS,
    as_month_and_day,
    as_short_date,
    as_time,
    read_figures,
)
from sinhala_g2p.normalizer.grammar import GAP, Unit

_GAP = re.compile(GAP)
_NUMBER_AHEAD = re.compile(rf"{GAP}(\(?)([-−]?)(?=[\d{FRACTIONS}])")
_DASH = re.compile(rf"({GAP})[-–—~]({GAP})[$£€]?(?=[\d{FRACTIONS}])")
_PRICE_MARK = re.compile(rf"{GAP}/{GAP}(?:=|-(?!\d))")
_OPERAND = r"\d{1,9}(?:[.,]\d{1,9}){0,3}"
_SUM = re.compile(rf"{_OPERAND}(?: ?[-−+x×*/÷] ?{_OPERAND}){{1,8}} ?= ?[-−]?{_OPERAND}(?![./]?\d)")
_TERM = re.compile(rf"(\D*)({_OPERAND})")
_OPERATORS = {"-": "−", "x": "×", "*": "×", "/": "÷"}
_AMOUNTS = frozenset(("currency", "measure", "percent", "scale"))
_CLOCKS = frozenset(("period", "clock"))
_KINDS = {Date: "date", Time: "time", Digits: "digits"}
_UNIT_KINDS = {"currency": "money", "period": "time", "scale": "number"}


def read_after_unit(cursor: Cursor, start: int, end: int, units: list[Unit]) -> Reading | None:
    """Read `රු. 500` or `ප.ව. 2.30`, given where the unit stands."""
    unit = units[0]
    ahead = _NUMBER_AHEAD.match(cursor.text, end)
    if not ahead or ahead[1] or unit.kind in ("scale", "ordinal", "percent"):
        return None
    if unit.kind == "measure" and cursor.text[start] not in cursor.grammar.script.letters:
        return None
    return read_number(cursor, start, ahead.end(), "negative" if ahead[2] else "", unit)


def read_number(
    cursor: Cursor, start: int, at: int, sign: str = "", unit: Unit | None = None
) -> Reading:
    """Read from `start`, where the sign or unit is. The figures begin at `at`."""
    return _NumberReader(cursor, unit).read(start, at, sign)


def read_value(cursor: Cursor, start: int, end: int, value: int) -> Reading:
    """Read a number that is not written in figures."""
    reader = _NumberReader(cursor, None)
    return reader.finish(start, Number(value), "number", end, cursor.following(end))


def read_sum(cursor: Cursor, start: int) -> Reading | None:
    """Before an equals sign, `-` and `/` are operators, and make no range, date or fraction."""
    if not (found := _SUM.match(cursor.text, start)):
        return None
    names = cursor.grammar.names["symbol"]
    series = [
        (
            "".join(f" {names[_OPERATORS.get(sign, sign)]}" for sign in signs if sign != " ") + " ",
            read_figures(figures, 0, set())[0],
        )
        for signs, figures in _TERM.findall(found[0])
    ]
    series[0] = "", series[0][1]
    reader, end = _NumberReader(cursor, None), found.end()
    return reader.finish(start, Series(series), "number", end, cursor.following(end))


class _NumberReader:
    __slots__ = ("cursor", "earlier", "roles", "scale", "unit")

    def __init__(self, cursor: Cursor, unit: Unit | None) -> None:
        self.cursor = cursor
        self.unit = unit
        self.scale: Unit | None = None
        roles, self.earlier = cursor.before()
        self.roles = roles | {unit.kind} if unit else roles

    def read(self, start: int, at: int, sign: str) -> Reading:
        text = self.cursor.text
        low, low_written, end = read_figures(text, at, self.roles)
        high, high_written = None, ""
        if end < len(text) and isinstance(low, (Number, Fraction, Time)):
            end = self._take_units(low, end)
            if dash := _DASH.match(text, end):
                second, second_written, second_end = read_figures(text, dash.end(), self.roles)
                if _is_pair(low, second, is_tight=not (dash[1] and dash[2])):
                    high, high_written = second, second_written
                    end = self._take_units(high, second_end)
        following = self.cursor.following(end) if end < len(text) else NOTHING

        expression, kind = self._interpret(low, low_written, following)
        if sign:
            expression = Phrase(sign, {"number": expression})
        if high is not None:
            high, _ = self._interpret(high, high_written, following)
            expression = Range(self._range_template(low, high, following), expression, high)
        elif kind == "number" and self._is_day(expression, start, end, following):
            expression, kind = Phrase("day", {"number": expression}), "date"
        if self.unit or self.scale or "currency" in self.roles:
            expression, kind = self._with_unit(expression, kind, following)
        return self.finish(start, expression, kind, end, following)

    def _take_units(self, amount: Expression, end: int) -> int:
        """Take what follows the figures, as in `500/=`, `$5m` and `10 km`."""
        text, grammar = self.cursor.text, self.cursor.grammar
        if mark := _PRICE_MARK.match(text, end):
            if not self.unit and self.roles.isdisjoint(("scale", "currency")):
                self.unit = grammar.currencies[grammar.fold(grammar.wording.word("currency"))]
            return mark.end()
        at = gap.end() if (gap := _GAP.match(text, end)) else end
        if not (found := grammar.units.find(text, at)):
            return end
        units, unit_end = found
        written = text[at:unit_end]
        is_native = written[0] in grammar.script.letters
        leads_next = _NUMBER_AHEAD.match(text, unit_end) and not text.startswith("-", unit_end)
        for unit in units:
            if leads_next and (is_native or (unit.kind == "currency" and at > end)):
                break
            if at > end and (unit.kind == "ordinal" or (len(written) == 1 and written.isupper())):
                continue
            if unit.kind == "scale":
                if "currency" in self.roles or (not is_native and len(written) > 1):
                    self.scale = unit
                    return unit_end
            elif self.unit in (None, unit) and (unit.kind != "period" or _is_hour(amount)):
                self.unit = unit
                self.roles = self.roles | {unit.kind}
                return unit_end
        return end

    def _interpret(
        self, expression: Expression, written: str, following: Following
    ) -> tuple[Expression, str]:
        """Let the neighbours settle what the shape could not."""
        roles = self.roles
        if written.isdecimal():
            is_called = "digits" in roles or "digits" in following.roles
            if is_called and len(written) > 2:
                return Digits(written), "digits"
            if len(written) > 9 and re.fullmatch(self.cursor.grammar.long_quantity, written):
                return Number(int(written)), "number"
        elif time := as_time(written):
            if isinstance(expression, Time) or self._is_clock(time, following):
                self.roles = roles | {"clock"}
                return self._on_the_clock(time, written), "time"
        elif "day" in roles or "date" in following.roles:
            expression = as_month_and_day(written) or as_short_date(written) or expression
        if ":" in written and re.fullmatch(r"\d{1,3}:\d{1,3}", written):
            left, right = map(int, written.split(":"))
            return Range("score", Number(left), Number(right)), "number"
        return expression, _KINDS.get(type(expression), "number")

    def _is_clock(self, time: Time, following: Following) -> bool:
        if not _AMOUNTS.isdisjoint(self.roles) or self.scale:
            return False
        return (
            not _CLOCKS.isdisjoint(self.roles)
            or "clock" in following.roles
            or (following.key in self.cursor.grammar.clock_suffixes and time.minute % 5 == 0)
        )

    def _on_the_clock(self, time: Time, written: str) -> Expression:
        """A time by the twelve-hour clock, with its period if the figures give one."""
        said = time._replace(hour=time.hour % 12 or 12)
        is_24_hour = not 0 < time.hour <= 12 or written[0] == "0" or written.count(":") == 2
        if "period" in self.roles or not is_24_hour or (":" not in written and time.hour < 13):
            return said
        period = self.cursor.grammar.wording.word("pm" if 12 <= time.hour < 24 else "am")
        return Phrase("period", {"period": period, "time": said})

    def _range_template(self, low: Expression, high: Expression, following: Following) -> str:
        for role in ("between", "until"):
            if role in following.roles:
                return f"range {role}"
        if isinstance(low, Number) and isinstance(high, Number) and not self.unit:
            is_whole = not low.decimals and not high.decimals
            falls = high.whole <= low.whole < 1000 or low.whole == 0
            if is_whole and (falls or "score" in self.roles):
                return "score"
        return "range"

    def _is_day(self, expression: Expression, start: int, end: int, following: Following) -> bool:
        """Whether this is the bracketed day of `අද (25)`, with no word of its own after it."""
        text = self.cursor.text
        return (
            "day" in self.roles
            and _is_day_of_month(expression)
            and text[start - 1] + text[end : end + 1] == "()"
            and following.roles.isdisjoint(("date", "day", "ordinal", "plain"))
        )

    def _with_unit(
        self, amount: Expression, kind: str, following: Following
    ) -> tuple[Expression, str]:
        grammar, unit = self.cursor.grammar, self.unit
        if unit and unit.kind == "ordinal":
            return Phrase("ordinal", {"number": amount}), "ordinal"
        name = self._unsaid_words(unit, following) if unit else ""
        if not unit and self.earlier:
            unit = grammar.currencies.get(self.earlier[0])
        if unit:
            kind = _UNIT_KINDS.get(unit.kind, unit.kind)
        if self.scale:
            parts: dict[str, Expression] = {"unit": name, "scale": self.scale.spoken}
            return Phrase("scaled" if name else "scale", parts | {"amount": amount}), kind
        if unit and unit.cent and isinstance(amount, Number) and len(amount.decimals) == 2:
            whole, cents = Number(amount.whole), Number(int(amount.decimals))
            if cents.whole:
                parts = {"unit": name, "amount": whole, "cent": unit.cent, "cents": cents}
                template = "unit and cents" if name else "cents"
                return Phrase("cents only" if name and not whole.whole else template, parts), kind
            amount = whole
        if not name:
            return amount, kind
        if kind == "time":
            return Phrase("period", {"period": name, "time": amount}), kind
        return Phrase("unit", {"unit": name, "amount": amount}), kind

    def _unsaid_words(self, unit: Unit, following: Following) -> str:
        """The words of the unit that the writer has not already put beside the number."""
        earlier, grammar = self.cursor.previous, self.cursor.grammar
        is_beside = following.roles and grammar.wording.puts_units_last
        if is_beside and following.key.startswith(grammar.fold(unit.spoken)[:-2]):
            return ""
        if not earlier:
            return unit.spoken
        words = unit.spoken.split()
        # The last letter or sign may differ, as in මීටර් and මීටර.
        said = [
            any(word == key or word == key[:-1] for word in earlier)
            for key in map(self.cursor.grammar.fold, words)
        ]
        return "" if said[-1] else " ".join(w for w, s in zip(words, said, strict=True) if not s)

    def finish(
        self, start: int, expression: Expression, kind: str, end: int, following: Following
    ) -> Reading:
        """Word the expression in the form that the next word asks for, with any suffix."""
        cursor, wording = self.cursor, self.cursor.grammar.wording
        unit_name = [cursor.grammar.fold(self.unit.spoken.split()[-1])] if self.unit else []
        cursor.carried = self.roles - {"day", "digits"}, unit_name or self.earlier
        cursor.previous = []
        roles = following.roles

        if suffix := cursor.grammar.suffixes.get(following.key):
            form = wording.suffix_forms.get(suffix, "plain")
            spoken = wording.attach(wording.say(expression, form), suffix)
            kind = "ordinal" if (form, kind) == ("ordinal", "number") else kind
            return Reading(start, following.end, kind, spoken + following.bracket)
        if "day" in roles and (kind == "date" or _is_day_of_month(expression)):
            spoken = wording.say(Phrase("ordinal", {"number": expression})) + following.word
            return Reading(start, following.end, "date", spoken + following.bracket)

        form = "plain"
        if roles and kind in ("number", "date") and "plain" not in roles:
            if "ordinal" in roles and _AMOUNTS.isdisjoint(self.roles):
                form, kind = "ordinal", "ordinal" if kind == "number" else kind
            elif "stem" in roles or "multiplier" in roles:
                form = "stem" if "stem" in roles else "multiplier"
        return Reading(start, end, kind, wording.say(expression, form))


def _is_pair(low: Expression, high: Expression, *, is_tight: bool) -> bool:
    if not isinstance(high, (Number, Fraction, Time)):
        return False
    if isinstance(low, Number) and isinstance(high, Number) and not is_tight:
        return low < high <= Number(low.whole * 100) or bool(low.decimals and high.decimals)
    return True


def _is_hour(amount: Expression) -> bool:
    return isinstance(amount, Time) or (isinstance(amount, Number) and amount.whole <= 12)


def _is_day_of_month(expression: Expression) -> bool:
    return isinstance(expression, Number) and not expression.decimals and 0 < expression.whole < 32
