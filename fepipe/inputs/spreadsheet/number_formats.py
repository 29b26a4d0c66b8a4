"""What a cell's number format adds to its value, or hides of it."""

import re

_TOKENS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|(?i:general|e[-+](?=[0#]))|.', re.DOTALL)
_DIGITS = re.compile(
    r"(?:[#0?]+(?:[, ]+[#0?]+)*)?(?:\.(?P<decimals>[#0?]*))?(?P<power>e[-+][#0]+)?"
)
# Rounding is harmless if it is within 5 mm of a length in metres, or 0.005 mm of a thickness.
_HARMLESS_ROUNDING = 0.005 + 1e-9
# No length in metres is so large, so a larger one is in millimetres, and needs no decimals.
_SURELY_MILLIMETRES = 500


class MisleadingFormat(Exception):
    """The message is a clause that follows "its number format"."""


def shown_text(text: str, code: str) -> str:
    """Return a text, with what the format puts round it."""
    sections = _sections(code)
    if len(sections) < 4 and "@" not in sections[-1]:
        return text
    if "@" not in sections[-1]:
        raise MisleadingFormat("hides it")
    return "".join(text if token == "@" else _literal(token) for token in sections[-1])


def shown_number(value: float, code: str) -> str:
    """Return all the digits of a number, with any words, such as a unit, that its format adds."""
    sections = _sections(code)
    if any(re.match(r"\[[<>=]", token) for section in sections for token in section):
        raise MisleadingFormat("has a condition, which may change what is shown")
    which = 1 if value < 0 and sections[1:] else 2 if value == 0 and sections[2:] else 0
    tokens = ["General" if token == "@" else token for token in sections[which]]
    if "%" in tokens:
        raise MisleadingFormat("shows it as a percentage")
    digit_positions = [
        n for n, token in enumerate(tokens) if token.casefold() in (*"#0?.", "general")
    ]
    if not digit_positions:
        raise MisleadingFormat("hides it")
    before, digits, after = (
        "".join(map(_literal, part))
        for part in (
            tokens[: digit_positions[0]],
            tokens[digit_positions[0] : digit_positions[-1] + 1],
            tokens[digit_positions[-1] + 1 :],
        )
    )
    if digits.casefold() != "general":
        found = _DIGITS.fullmatch(digits.casefold().replace("\u00a0", " "))
        if found is None or tokens[digit_positions[-1] + 1 : digit_positions[-1] + 2] == [","]:
            raise MisleadingFormat("shows other digits")
        _refuse_rounding(value, len(found["decimals"] or ""), has_power=bool(found["power"]))
    if which == 1 and not re.search("[-−]", before):
        raise MisleadingFormat("shows no minus sign")
    return f"{before}{abs(value) if which == 1 else value:.15g}{after}"


def _refuse_rounding(value: float, decimals: int, *, has_power: bool) -> None:
    rounded = float(f"{value:.{decimals}{'e' if has_power else 'f'}}")
    if abs(rounded - value) > (0.5 if abs(value) > _SURELY_MILLIMETRES else _HARMLESS_ROUNDING):
        raise MisleadingFormat("shows it rounded")


def _sections(code: str) -> list[list[str]]:
    """Return the tokens for positive numbers, and any for negative numbers, zero and text."""
    sections: list[list[str]] = [[]]
    for token in _TOKENS.findall(code or "General"):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _literal(token: str) -> str:
    """Return the text that a token shows. Colours, languages and padding show nothing."""
    if token[0] == '"':
        return token[1:-1]
    if token[0] == "\\":
        return token[1:]
    return "" if token[0] in "_*[" else token
