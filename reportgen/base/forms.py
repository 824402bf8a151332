"""The sheets of the input workbook."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.base.ages import OPEN, Age, between, five_year

MOTHERS = ["Under 15", *map(str, five_year(Age(15, 50))), "50 and over", "Not stated"]
EVERYONE = [*map(str, between([*range(0, 90, 5), OPEN]))]
LIFE_TABLE = [*map(str, between([0, 1, *range(5, 90, 5), OPEN]))]
WOMEN = [*map(str, five_year(Age(15, 55)))]


class Form(NamedTuple):
    title: str
    purpose: str  # the reader knows it by its words, in workbooks of earlier releases too
    labels: Sequence[str]
    figures: Sequence[str] = ()
    optional: bool = True
    example: Sequence[object] = ()  # a line to follow, after its year
    adds_up: int = 0  # how many of the figures are added up as they are typed


FORMS = {
    "Births": Form(
        "Live births by age of mother",
        "One row for each year and sex of child. If you do not have the sex, choose Both sexes.",
        ["Year", "Sex"],
        MOTHERS,
        False,
    ),
    "Population": Form(
        "Population by age and sex",
        "One row for each year and sex, at mid-year. Census years are enough: those between are estimated. For fertility rates alone, women aged 15 to 49 will do.",
        ["Year", "Sex"],
        EVERYONE,
        False,
    ),
    "Life table": Form(
        "Female life table (nLx)",
        "For the net reproduction rate. One year is enough. If you have lx, nqx or nmx, write that in the title in place of nLx.",
        ["Year"],
        LIFE_TABLE,
    ),
    "Births by status": Form(
        "Live births by marital status and age of mother",
        "The same births again, one row for each year and status.",
        ["Year", "Marital status"],
        MOTHERS,
    ),
    "Women by status": Form(
        "Female population by marital status and age",
        "For marital fertility and the age at marriage.",
        ["Year", "Marital status"],
        WOMEN,
    ),
    "Births by region": Form(
        "Live births by region of residence and age of mother",
        "The same births again. For another breakdown, copy the sheet and change the heading Region.",
        ["Year", "Region"],
        MOTHERS,
    ),
    "Population by region": Form(
        "Population by region, age and sex",
        "For regional rates. Spell the regions as on the sheet of births.",
        ["Year", "Region", "Sex"],
        EVERYONE,
    ),
    "Births by order": Form(
        "Live births by birth order and sex",
        "For the sex ratio by birth order, such as 1, 2, 3 and 4+.",
        ["Year", "Birth order"],
        ["Girls", "Boys"],
    ),
    "Completeness": Form(
        "Completeness of registration",
        "For each year, either the percentage registered or the births expected.",
        ["Year"],
        ["Completeness (%)", "Expected births"],
    ),
    "Comparisons": Form(
        "Comparisons",
        "Total fertility rates of other countries, and of your own censuses and surveys (named, say, 2016 census).",
        ["Name", "Year"],
        ["TFR"],
    ),
    "Comparisons by age": Form(
        "Comparisons: ASFR",
        "The same, as births per 1,000 women of each age.",
        ["Name", "Year"],
        WOMEN[:-1],
    ),
    "Deaths": Form(
        "Deaths by age and sex",
        "To make a life table, if you have none. Females are enough.",
        ["Year", "Sex"],
        LIFE_TABLE,
    ),
    "Children ever born": Form(
        "Children ever born",
        "From a census: the total for all the women of each age group.",
        ["Year"],
        WOMEN,
    ),
    "Determinants": Form(
        "Proximate determinants",
        "From a survey, for Bongaarts's indices. Give those that you have.",
        ["Year"],
        [
            "Contraceptive prevalence (%)",
            "Contraceptive effectiveness (%)",
            "Infecundability months",
            "Total abortion rate",
        ],
    ),
    "Standard": Form(
        "Standard",
        "A rate per woman for each age group, to replace the Hutterite schedule in the Princeton indices.",
        ["Age"],
        ["Standard rate"],
    ),
    "Labels": Form(
        "Labels",
        "Only if a message asks for it: says what a heading or a label means, or which rows count.",
        ["Column", "Label", "Means", "Table"],
    ),
    "Life expectancy": Form(
        "Life expectancy at birth",
        "For the net reproduction rate, if you have no life table. One year, for females, is enough.",
        ["Year", "Sex"],
        ["Life expectancy"],
    ),
}

# The reader knows the short template's guides by these words, so they never change.
EXAMPLE_YEAR, RUNNING_TOTAL, ALL_AGES = "e.g. 2024", "Adds up to", "All ages"

SHORT_FORMS = {
    "Births": FORMS["Births"]._replace(
        example=["Female", 0, 21, 64, 58, 37, 19, 5, 0, 0, 1], adds_up=len(MOTHERS)
    ),
    "Population": FORMS["Population"]._replace(
        purpose="One row for each census and sex. For a later official total, add a row for Both sexes and fill in All ages alone.",
        figures=[*EVERYONE, ALL_AGES],
        example=["Female", *range(1060, 0, -60), None],
        adds_up=len(EVERYONE),
    ),
    "Life expectancy": FORMS["Life expectancy"]._replace(optional=False, example=["Female", 71.2]),
}
