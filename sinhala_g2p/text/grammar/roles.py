"""Checks that a grammar's rules and its tables agree on the names of roles.

A role is a dotted name by which a rule calls some rows of a table: `before.day` for words of
`context.tsv`, or `Unit.measure` for the units of one kind. A mistyped role would match nothing, so:

- a rule may use only a role that the language's tables have, or that `grammar/roles.tsv` declares;
- a table may have only a role that some rule uses, or that is declared.

The declared roles are those of the shared rules, for which a language need not have any words. A
role of one language needs no declaration.
"""

from collections.abc import Mapping
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.data_files import DataColumn, DataFiles, check_row
from sinhala_g2p.text.grammar.diagnostics import error_at, nearest_name

DECLARATIONS = "grammar/roles.tsv"
_MIN_SIMILARITY_OF_NAMES = 0.65  # Low enough for two letters swapped in a name of three.
_DECLARATION_COLUMNS = (DataColumn("role"), DataColumn("meaning"))


class _RoleDefinition(NamedTuple):
    location: str
    description: str  # What the row has, in its table's terms, such as "the kind 'measure'".
    role: str


class Roles:
    """The roles of one language: which are declared, which its tables have, and which are used."""

    def __init__(self, files: DataFiles) -> None:
        self._declared = set[str]()
        for row in files.read_rows(DECLARATIONS):
            role, _meaning = check_row(row, _DECLARATION_COLUMNS).cells
            self._declared.add(role)
        self._definitions: list[_RoleDefinition] = []
        self._defined: dict[str, str] = {}  # By role: the location of its first row.
        self._used: dict[str, str] = {}  # By role: the location of its first rule.

    def define(self, location: str, description: str, role: str) -> None:
        """Note that a row of a table has words for a role, and is useless unless a rule has it."""
        self._definitions.append(_RoleDefinition(location, description, role))
        self.allow(role, location)

    def allow(self, role: str, location: str) -> None:
        """Note that a row has words for a role, which rules may use but need not."""
        self._defined.setdefault(role, location)

    def use(self, role: str, location: str) -> None:
        """Note that a rule uses a role, and raise an error if there is no such role."""
        if role not in self._declared and role not in self._defined:
            suggestion = self._suggest(role, self._defined)
            raise G2PError(f"no table has {role}, and {DECLARATIONS} does not list it{suggestion}")
        self._used.setdefault(role, location)

    def check_rows_are_usable(self) -> None:
        """Raise an error for the first row of a table that no rule can use."""
        usable = self._declared | self._used.keys()
        for location, description, role in self._definitions:
            if role not in usable:
                suggestion = self._suggest(role, self._used)
                message = f"no rule can use {description}, since none has {role}{suggestion}"
                raise error_at(location, message)

    def _suggest(self, role: str, locations: Mapping[str, str]) -> str:
        """Return an ending for a message that suggests a role, or else lists those of its prefix.

        A role of the language's own is given with its location, since the mistyping may be there.
        """
        known = sorted(self._declared | locations.keys())
        prefix, _, name = role.partition(".")
        names = [other.partition(".")[2] for other in known if other.startswith(f"{prefix}.")]
        if names:
            # A shared prefix would make any two roles look alike, so only the names are compared.
            nearest_of_names = nearest_name(name, names, _MIN_SIMILARITY_OF_NAMES)
            if nearest_of_names is None:
                return f"; after '{prefix}.' can come {', '.join(names)}"
            nearest = f"{prefix}.{nearest_of_names}"
        else:
            nearest = nearest_name(role, known) or ""
        if not nearest:
            return ""
        if nearest in self._declared:
            return f"; did you mean {nearest}?"
        return f"; did you mean {nearest}, as in {locations[nearest]}?"
