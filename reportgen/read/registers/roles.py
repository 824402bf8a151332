"""The roles that a register's columns can have."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.base.findings import Choice, LabelRow, choice
from reportgen.base.labels import (
    ATTENDANT,
    FEMALE,
    MALE,
    MONTH,
    PLACE_OF_BIRTH,
    REGION,
    REGISTRATION_YEAR,
    SEX,
    SITE,
    STATUS,
    URBAN_RURAL,
    YEAR,
    Label,
)
from reportgen.read.decisions import Ground
from reportgen.read.glossary import IGNORE, every_year
from reportgen.read.registers.layout import Column
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import dimension_name, meaning

BORN, REGISTERED = "date_of_birth", "date_of_registration"
MOTHER_BORN, FATHER_BORN, DIED = "mother_date_of_birth", "father_date_of_birth", "date_of_death"
ID, PERSONAL, REMARKS, FREQUENCY = "id", "personal", "remarks", "frequency"
OUTCOME, RECORD_STATUS = STATUSES = "outcome", "record_status"
PREVIOUS, PLURALITY, OFFICE = "previous_births", "plurality", "place_of_registration"
SAMPLE_WEIGHT, SOME_WEIGHT, SOME_DATE = "sample_weight", "some weight", "some date"
OUNCES, TICK = "birth_weight_ounces", "sex_ticked"  # beside pounds; under "Male" or "Female"
OTHER = "breakdown"  # under its own heading, if it has few categories or the labels table says so
# Each date, with the year, month and day that may stand for it.
PARTS = {
    BORN: (YEAR, MONTH, "day"),
    REGISTERED: (REGISTRATION_YEAR, "registration_month", "registration_day"),
    MOTHER_BORN: ("mother_birth_year", "mother_birth_month", "mother_birth_day"),
    FATHER_BORN: (),
}
IN_TURNS = (SEX, STATUS)  # each version of a form may have its own column for these
AREAS = (REGION, PLACE_OF_BIRTH, OFFICE)
BREAKDOWNS = (*AREAS, URBAN_RURAL, SITE, ATTENDANT, PLURALITY, "education", "country_of_birth")
EVERY_ROLE = frozenset((*words.ROLES, *BREAKDOWNS, PERSONAL, IGNORE, OTHER, TICK))
FEW_CATEGORIES = 30  # a column with an unknown heading and more than this is free text
UNSURE = 100  # is added to the rank of a heading with unknown words


@dataclass(frozen=True)
class Use:
    """What a column is taken for."""

    column: Column
    role: str
    rank: int = 0  # among those with its role; the lowest wins
    ground: Ground = Ground.KNOWN
    called: str = ""  # by the labels table
    wanted: bool = False  # as a breakdown, however many categories it has
    private: bool = False  # it looks like people's names or numbers, whatever it was told to be
    why: str = ""  # it is left out, if it is
    scope: str = ""  # the files for which an answer about it holds

    @property
    def name(self) -> str:
        """As a breakdown. Programs know a column that is headed in plain words by those words."""
        own = self.called if self.called not in ("", OTHER) else self.column.heading
        plain = words.heading(own).plain and not words.heading(own).unknown
        keeps_it = self.role in (SITE, ATTENDANT, PLURALITY, OFFICE) and plain
        if self.role == RECORD_STATUS:
            return dimension_name(self.column.heading)
        return dimension_name(own) if self.role == OTHER or keeps_it else self.role

    @property
    def aliases(self) -> tuple[str, ...]:
        """The other names by which it may be asked for."""
        own, sites = self.column.heading, words.WORDS["sites"]
        is_a_site = self.column.share(lambda text: vocab.mentions(text, sites)) > 0.5
        also = [SITE] if self.role == PLACE_OF_BIRTH and is_a_site else []
        return self.role, dimension_name(own), vocab.heading(own) or self.role, *also

    def told(self, means: str, label: str = "", alone: bool = False) -> LabelRow:
        """An answer about the column, or one of its labels, that holds for next year's file too."""
        scope = every_year(self.column.place) if alone else self.scope
        return LabelRow(self.column.heading, label, means, scope)

    def being(self, role: str, *more: LabelRow) -> Choice:
        return choice("has-role", self.told(role), *more, heading=self.column.heading, role=role)

    def leaving(self) -> Choice:
        return choice("leave-column", self.told(IGNORE), heading=self.column.heading)


def with_role(uses: Sequence[Use], *wanted: str) -> Use | None:
    return next((use for role in wanted for use in uses if use.role == role), None)


def sex_ticked(column: Column) -> Label | None:
    """Under a heading such as "M" or "Girls alive"."""
    own = [word for word in column.written[-1].split() if words.heading(word).ideas != {"live"}]
    return label if (label := meaning(" ".join(own)).label) in (FEMALE, MALE) else None


def names_the_child(uses: Sequence[Use]) -> bool:
    """Whether twins can be told apart by their names."""
    others = ("mother", "father", "bystander", "attendant", "family", "contact")
    named = [use.column for use in uses if use.role == PERSONAL and use.column.variety > 0.2]
    return any(own.ideas.has("name", "child") and not own.ideas.has(*others) for own in named)
