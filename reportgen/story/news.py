"""How much news each subject is, which decides the main points and their order."""

from enum import Enum

MAIN_POINTS = 6


class Subject(Enum):
    """Each has its weight when nothing has happened, and what the greatest news adds to that."""

    FERTILITY = 70, 60
    BIRTHS = 60, 50
    COVERAGE = 20, 46  # births that are missed, or still to be registered
    AGES = 35, 25
    REGIONS = 8, 44
    REPRODUCTION = 36, 0
    MATURITY = 22, 0  # birth weight and gestation
    CRUDE_RATE = 20, 10
    ADOLESCENTS = 18, 45
    MOTHERS = 16, 45  # the share of births outside marriage
    MONTHS = 12, 30
    SEX_RATIO = 10, 65

    def weight(self, news: float = 0) -> float:
        """`news` runs from 0 to 1."""
        usual, more = self.value
        return float(usual + more * min(news, 1))
