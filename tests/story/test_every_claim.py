"""Reads the drafts of generated countries, and checks each claim against `countries.py`.

It works from the words on the page. A sentence that has a word of change or of rank, and that no
check here reads, fails the test.
"""

import math
import re

import numpy as np
import pytest
from countries import MIDDLES, Country
from drafts import Draft
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.report.model import Bullets, Figure, Paragraph, Subheading

CLAIMING = re.compile(
    r"\b(rose|risen|rise|fell|fallen|fall|up from|down from|peak|low|lowest|highest|higher|lower"
    r"|largest|most|since|above|below|later|earlier|changed?|could be chance|differs?|apart)\b"
)
NO_CLAIM = re.compile(
    "This rate depends|No figure is adjusted|The rate is the number|Where mortality is low"
    "|Figures before|For every 100 girls|The usual range|That is \\w+ the usual|The sex ratio"
    "|These rates use|The differences may partly|The adjustment assumes|It depends on the share"
    "|Unlike the age|The registered figures fall"
)
SUBJECTS = {
    "fertility": "tfr",
    "the total fertility rate": "tfr",
    "the general fertility rate": "gfr",
    "the adolescent birth rate": "adolescent",
    "the mean age at childbearing": "mean_age",
    "the number of births": "births",
    "the estimated number of births": "births",
}
FRACTIONS = {
    **{"a tenth": 1 / 10, "an eighth": 1 / 8, "a sixth": 1 / 6, "a fifth": 1 / 5, "half": 1 / 2},
    **{"a quarter": 1 / 4, "a third": 1 / 3, "two thirds": 2 / 3, "three quarters": 3 / 4},
}
WORDS = {
    "SUBJECT": f"(?P<subject>(?i:{'|'.join(SUBJECTS)}))",
    "FIGURE": r"(?:a (?:peak|low) of )?[\d,.]+ in [\d-]+(?: \([a-z; ]+\))?",
    "SIZE": r"(?P<size>slightly|by [\d.,]+%|by [a-z ]+?)",
    "CAVEATS": r"(?: \((?P<caveats>[^)]*)\))?",
    "NUMBER": r"[\d,]+(?:\.\d+)?",
    "PERIOD": r"\d{4}(?:-\d{4})?",
}
SIGNS = dict.fromkeys(("up", "rose", "risen", "rise", "highest", "higher", "above", "later"), 1)
SIGNS |= dict.fromkeys(
    ("down", "fell", "fallen", "fall", "lowest", "lower", "below", "earlier"), -1
)
CHECKS = {}
SEEDS = (0, 1, 2, 3, 4, 5, 6, 11, 19, 20, 40, 45, 66, 84, 167)  # between them, each kind of claim
FALLING = 4


def reads(pattern):
    for name, words in WORDS.items():
        pattern = pattern.replace(name, words)

    def register(check):
        CHECKS[re.compile(pattern + r"\.?")] = check
        return check

    return register


def is_shown_as(text, number):
    return abs(float(text.replace(",", "")) - number) <= 0.5001 * 10 ** -len(text.partition(".")[2])


def ages_in(text):
    """As a mask of the seven groups."""
    under, over = re.search(r"under (\d+)", text), re.search(r"(\d+) and over", text)
    spans = [(15, int(under[1]) - 1)] if under else [(over[1], 49)] if over else []
    spans += re.findall(r"(\d+)-(\d+)", text)
    return np.any([(int(a) < MIDDLES) & (int(b) > MIDDLES) for a, b in spans], axis=0)


class Reader:
    """It remembers what the paragraph is about, as a person would."""

    def __init__(self, country):
        self.country, self.now, self.checked = country, country.period, set()
        self.measure, self.adjusted = None, country.is_adjusted
        self.turn = self.between = None  # the periods that were last named

    def read(self, sentence):
        for pattern, check in CHECKS.items():
            if found := pattern.fullmatch(sentence):
                said = found.groupdict()
                if subject := said.pop("subject", None):
                    self.about(SUBJECTS[subject.lower()])
                check(self, **said)
                self.checked.add(check.__name__)
                return
        assert NO_CLAIM.match(sentence) or not CLAIMING.search(sentence), "no check reads this"

    def about(self, measure):
        self.measure, self.adjusted = measure, self.country.is_adjusted and measure != "mean_age"

    def value(self, period, **where):
        return self.country.figure(self.measure, period, self.adjusted, **where)[0]

    def score(self, now, then):
        (a, va, _), (b, vb, _) = (
            self.country.figure(self.measure, own, self.adjusted) for own in (now, then)
        )
        return (a - b) / math.sqrt(va + vb or 1)

    def shown(self, period):
        return round(self.value(period) + 1e-9, {"tfr": 2, "births": 0}.get(self.measure, 1))

    def periods(self, first="", last="9"):
        return [own for own in self.country.periods(self.adjusted) if first <= own <= last]

    def quoted(self, value, period, caveats):
        """A figure is that of its period on the report's basis, and has its caveats."""
        number, _, births = self.country.figure(self.measure, period, self.adjusted)
        assert is_shown_as(value, number)
        assert period in self.periods()
        assert ("provisional" in (caveats or "")) == self.country.is_provisional(period)
        assert ("unreliable" in (caveats or "")) == (births < 20 and self.measure != "births")

    def earlier(self, text):
        """The period of "a peak of 3.27 in 2013", once that is checked."""
        turn, value, period, caveats = re.match(
            r"(?:a (\w+) of )?([\d,.]+) in ([\d-]+)(?: \((.*)\))?", text
        ).groups()
        self.quoted(value, period, caveats)
        if turn:
            self.is_a_turn(period, turn)
        return period

    def is_a_turn(self, period, kind):
        sign, every = 1 if kind == "peak" else -1, self.periods()
        place, values = every.index(period), [sign * self.value(own) for own in every]
        if self.measure == "mean_age":  # it is told from its extremes, wherever they lie
            usable = [own for own in every[:-1] if self.country.counts(own, False)[0].sum() >= 20]
            assert sign * self.shown(period) == max(sign * self.shown(own) for own in usable)
            assert place > 0
            return
        assert 0 < place < len(every) - 1
        assert values[place] >= max(values[place - 1], values[place + 1])
        for side in (values[:place], values[place:]):
            assert values[place] - min(side) >= 0.049 * abs(values[place])

    def moved(self, way, then, now=None):
        now, complete = now or self.now, self.country.complete
        assert SIGNS[way] * self.score(now, then) > 1.9
        assert self.shown(now) != self.shown(then)
        assert then[-4:] < now[:4]
        lower, higher = (then, now)[:: SIGNS[way]]
        if self.country.is_provisional(lower):
            assert SIGNS[way] > 0 and self.country.is_provisional(higher)
        if complete and not self.adjusted and self.measure != "mean_age":
            both = [complete.get(int(own)) for own in (now, then)]
            assert np.ptp([*complete.values()] if None in both else both) <= 2.001

    def sized(self, size, then, now):
        share, words = abs(self.value(now) / self.value(then) - 1), size.removeprefix("by ")
        if words.endswith("%"):
            assert is_shown_as(words[:-1], 100 * share)
        elif words in FRACTIONS:
            assert share == pytest.approx(FRACTIONS[words], rel=0.041)
        else:
            assert 0.5 < share < 2 / 3 if words == "more than half" else share < 0.0005

    def is_level(self, then):
        assert abs(self.value(self.now) - self.value(then)) <= 0.031 * self.value(then)
        assert not self.country.is_provisional(self.now)

    def is_chance(self, then):
        _, _, fewest = min(
            (self.country.figure(self.measure, own, self.adjusted) for own in (self.now, then)),
            key=lambda own: own[2],
        )
        assert abs(self.score(self.now, then)) < 1.97 or fewest < 10  # an exact test is stricter


@reads(r"SUBJECT was (?P<value>NUMBER) [a-z\d, -]+ in (?P<period>PERIOD)CAVEATS")
def level(reader, value, period, caveats):
    reader.quoted(value, period, caveats)
    reader.now = period


@reads(r"As registered, SUBJECT was (?P<value>NUMBER) in (?P<period>PERIOD)CAVEATS")
def level_as_registered(reader, value, period, caveats):
    reader.adjusted = False
    reader.quoted(value, period, caveats)


@reads(r"There w\w+ (?P<estimated>an estimated )?(?P<value>NUMBER)(?: registered)? births? in (?P<period>PERIOD)CAVEATS")  # fmt: skip
def births(reader, estimated, value, period, caveats):
    reader.about("births")
    assert bool(estimated) == reader.adjusted
    reader.quoted(value, period, caveats)
    if reader.country.pool > 1:
        assert is_shown_as(caveats.split()[0], reader.value(period) / 3)


@reads(r"That is (?P<way>up|down|little changed) from (?P<then>FIGURE)(?:(?:, but|, and| and)(?: (?P<other>up|down|little changed))? from (?P<before>FIGURE))?")  # fmt: skip
def changes(reader, way, then, other, before):
    for own, text in [(way, then), *([(other or way, before)] if before else [])]:
        period = reader.earlier(text)
        reader.is_level(period) if own == "little changed" else reader.moved(own, period)


@reads(r"The differences? from (?P<then>FIGURE)(?: and from (?P<before>FIGURE))? could be chance")
def chance(reader, then, before):
    for text in filter(None, (then, before)):
        reader.is_chance(reader.earlier(text))


@reads(r"The figure was (?P<then>FIGURE)(?: and (?P<before>FIGURE))?(?P<why>, .*[a-z])?")
def withheld(reader, then, before, why):
    for period in map(reader.earlier, filter(None, (then, before))):
        if "provisional" in (why or ""):
            assert any(map(reader.country.is_provisional, (period, reader.now)))
        elif why:
            assert np.ptp([*reader.country.complete.values()]) > 2
            assert not reader.adjusted


@reads(r"Among the final figures, it (?P<way>rose|fell) from (?P<then>FIGURE) to (?P<now>FIGURE)")
def until_final(reader, way, then, now):
    end = reader.earlier(now)
    assert end == [own for own in reader.periods() if not reader.country.is_provisional(own)][-1]
    reader.moved(way, reader.earlier(then), end)


@reads(r"It has (?P<way>risen|fallen) from (?P<then>FIGURE)")
@reads(r"It is still (?P<way>up|down) from (?P<then>FIGURE)")
def turned(reader, way, then):
    reader.moved(way, reader.earlier(then))


@reads(r"The latest figure is (?P<way>up|down) from (?P<then>FIGURE), when the series starts")
def since_first(reader, way, then):
    assert reader.earlier(then) == reader.periods()[0]
    reader.moved(way, reader.periods()[0])


@reads(r"It had (?P<way>risen|fallen) to that (?P<kind>peak|low) from (?P<then>FIGURE)")
def lead_up(reader, way, kind, then):
    start = reader.earlier(then)
    reader.is_a_turn(reader.turn, kind)
    reader.moved(way, start, reader.turn)


@reads(r"SUBJECT has (?P<way>risen|fallen) SIZE since (?:a (?P<turn>peak|low) in )?(?P<then>PERIOD)(?:, but has changed little since (?P<stall>PERIOD)|, but has (?P<back>risen|fallen) since a (?P<kind>peak|low) in (?P<turned>PERIOD))?")  # fmt: skip
def headline(reader, way, size, turn, then, stall, back, kind, turned):
    reader.moved(way, then)
    reader.sized(size, then, reader.now)
    if turn:
        reader.is_a_turn(then, turn)
        assert all(SIGNS[way] * (reader.value(own) - reader.value(then)) >= 0 for own in reader.periods(then))  # fmt: skip
    if stall:
        stalled(reader, stall)
    if back:
        reader.is_a_turn(turned, kind)
        reader.moved(back, turned)


@reads(r"SUBJECT (?P<way>rose|fell) SIZE (?:in|between (?P<then>PERIOD) and) (?P<now>PERIOD)")
def headline_of_a_period(reader, way, size, then, now):
    then = then or str(int(now) - 1)
    reader.moved(way, then, now)
    reader.sized(size, then, now)


@reads(r"SUBJECT has risen from zero in (?P<then>PERIOD)")
def from_zero(reader, then):
    assert reader.value(then) == 0
    reader.moved("risen", then)


@reads(r"It has changed little since (?P<then>PERIOD), when it was (?P<value>NUMBER)CAVEATS")
def stalled(reader, then, value=None, caveats=None):
    if value:
        reader.quoted(value, then, caveats)
    for own in reader.periods(then):
        reader.is_level(own)
    assert int(reader.now[:4]) - int(then[:4]) >= 5


@reads(r"SUBJECT (?:in PERIOD was (?P<level>much as) in|shows no clear change since) (?P<then>PERIOD)")  # fmt: skip
def no_change(reader, level, then):
    reader.is_level(then) if level else reader.is_chance(then)


@reads(r"Most of the (?P<way>rise|fall) between (?P<then>PERIOD) and (?P<now>PERIOD) came in (?P<year>PERIOD)")  # fmt: skip
def leap(reader, way, then, now, year):
    reader.moved(way, then, now)
    reader.moved(way, before := str(int(year) - 1), year)
    share = (reader.value(year) - reader.value(before)) / (reader.value(now) - reader.value(then))
    assert then < year <= now and 0.5 < share < 1


@reads(r"It is too early to say how SUBJECT has changed since (?P<then>PERIOD)")
def too_early(reader, then):
    assert any(map(reader.country.is_provisional, (then, reader.now)))


@reads(r"(?:The figure for PERIOD is|SUBJECT in PERIOD was) the (?P<end>lowest|highest) (?:since (?P<since>PERIOD)|in .* starts in (?P<start>PERIOD))")  # fmt: skip
def record(reader, end, since, start):
    *earlier, now = (SIGNS[end] * reader.shown(own) for own in reader.periods(since or start))
    assert not reader.country.is_provisional(reader.now)
    assert start == reader.periods()[0] if start else earlier.pop(0) >= now
    assert now > max(earlier)


@reads(r"(?:It|SUBJECT) has (?P<way>risen|fallen) (?:in each of the last|for) (?P<years>\d+) years(?: in a row)?")  # fmt: skip
def run(reader, way, years):
    for year in range(2020, 2020 - int(years), -1):
        reader.moved(way, str(year - 1), str(year))


@reads(r"The (?P<way>rise|fall) in 2020 came after (?P<years>\d+) years of (?P<before>rise|fall)s")
def reversal(reader, way, years, before):
    reader.moved(way, "2019")
    for year in range(2019, 2019 - int(years), -1):
        reader.moved(before, str(year - 1), str(year))


@reads(r"The registered figures do not show the change since (?P<periods>[\d and]+), so it .*")
def only_adjusted(reader, periods):
    for then in periods.split(" and "):
        sign, reader.adjusted = np.sign(reader.score(reader.now, then)), False
        assert sign * reader.score(reader.now, then) < 1.97 or reader.country.provisional
        reader.adjusted = True


@reads(r"Over the \d years (?P<period>PERIOD) together, .* was (?P<value>NUMBER) children per womanCAVEATS")  # fmt: skip
def steadied(reader, period, value, caveats):
    assert is_shown_as(value, reader.country.figure("tfr", period, reader.country.is_adjusted)[0])
    assert ("provisional" in (caveats or "")) == reader.country.is_provisional(period)


@reads(r"Fertility (?:in (?P<first>PERIOD) )?(?:was|could not be told) (?P<side>above|below|close to|at about|apart from) (?:the level of about 2.1|2.1 children|the (?:usual )?replacement level) .*?(?P<last>PERIOD)?CAVEATS")  # fmt: skip
def replacement(reader, first, side, last, caveats):
    value, variance, _ = reader.country.figure("tfr", first or last, reader.country.is_adjusted)
    if side in SIGNS:
        assert SIGNS[side] * (value - 2.1) > 0.05 + 1.5 * math.sqrt(variance)
    else:
        assert abs(value - 2.1) < 0.056 + (side == "apart from") * 3 * math.sqrt(variance)


@reads(r"Every figure since (?P<then>PERIOD) has been (?P<side>above|below) that level")
def crossed(reader, then, side):
    reader.about("tfr")
    gaps = {own: SIGNS[side] * (reader.value(own) - 2.1) for own in reader.periods()}
    assert all(gap > 0 for own, gap in gaps.items() if own >= then)
    assert min(gaps.values()) < 0


@reads(r"Between (?P<then>PERIOD) and (?P<now>PERIOD), the change in fertility (?P<one>raised|lowered) a year’s births by (?P<fertility>NUMBER), and .* (?P<other>raised|lowered) them by (?P<women>NUMBER)CAVEATS")  # fmt: skip
def kitagawa(reader, then, now, one, fertility, other, women, caveats):
    reader.about("tfr")
    (_, w0, _), (_, w1, _) = (reader.country.counts(own, reader.adjusted) for own in (then, now))
    f0, f1 = (reader.country.rates(own, reader.adjusted)[0] / 1000 for own in (then, now))
    by_fertility = (f1 - f0) @ (w0 + w1) / 2
    by_women = f1 @ w1 - f0 @ w0 - by_fertility
    assert is_shown_as(fertility, by_fertility if one == "raised" else -by_fertility)
    assert is_shown_as(women, by_women if other == "raised" else -by_women)
    assert abs(reader.score(now, then)) > 1.9
    assert ("provisional" in (caveats or "")) == reader.country.is_provisional(now)


@reads(r"Women (?P<ages>.+) account for (?P<part>most|all) of the (?P<way>rise|fall) (?:from|between) (?P<then>PERIOD) (?:to|and) (?P<now>PERIOD)")  # fmt: skip
def accounting(reader, ages, part, way, then, now):
    reader.about("tfr")
    reader.moved(way, then, now)
    new, old = (reader.country.rates(own, reader.adjusted)[0] for own in (now, then))
    share = (new - old)[ages_in(ages)].sum() / (new - old).sum()
    assert share >= 1 if part == "all" else 0.5 < share < 1


@reads(r"Between (?P<then>PERIOD) and (?P<now>PERIOD), (?:the rates|fertility) (?:clearly )?(?P<clauses>(?:fell|rose) .*[\de])")  # fmt: skip
def ages_moved(reader, then, now, clauses):
    adjusted, reader.between = reader.country.is_adjusted, (then, now)
    (new, v1), (old, v0) = (reader.country.rates(own, adjusted) for own in (now, then))
    for clause in re.split(", and ", clauses):
        sign, ages = SIGNS[clause[:4]], ages_in(clause)
        assert (sign * (new - old)[ages] > 1.96 * np.sqrt(v0 + v1)[ages]).all()
        assert sign > 0 or not reader.country.is_provisional(now)


@reads(r"The largest (?P<way>rise|fall) was at (?P<ages>.+), from (?P<old>NUMBER) to (?P<new>NUMBER) births per 1,000 womenCAVEATS")  # fmt: skip
def largest_move(reader, way, ages, old, new, caveats):
    then, now = (reader.country.rates(own, reader.country.is_adjusted)[0] for own in reader.between)
    assert ages_in(ages)[top := np.argmax(SIGNS[way] * (now - then))]
    assert is_shown_as(old, then[top]) and is_shown_as(new, now[top])


@reads(r"Women are having their children (?P<way>later|earlier) than in (?P<then>PERIOD)")
def timing(reader, way, then):
    reader.about("mean_age")
    reader.moved(way, then)


def stand_out(values, variances, top):
    gaps = values[top][:, None] - values[~top]
    assert (gaps > 1.9 * np.sqrt(variances[top][:, None] + variances[~top])).all()


@reads(r"Women aged (?P<ages>.+) had the highest rates? in PERIOD, with (?P<values>.*) births per 1,000CAVEATS")  # fmt: skip
@reads(r"Fertility was highest at ages (?P<ages>.+) in PERIOD")
def peak_age(reader, ages, values=None, caveats=None):
    rates, variances = reader.country.rates(reader.now, reader.country.is_adjusted)
    stand_out(rates, variances, top := ages_in(ages))
    assert (reader.country.counts(reader.now, False)[0][top] >= 20).all()
    if values:
        shown = re.findall(WORDS["NUMBER"], values)
        assert is_shown_as(shown[0], rates[top].min()) and is_shown_as(shown[-1], rates[top].max())


@reads(r"Mothers aged (?P<ages>.+) had the (?:most births|largest share of the births in PERIOD, (?P<share>NUMBER)%CAVEATS)")  # fmt: skip
def commonest_age(reader, ages, share, caveats):
    born = reader.country.counts(reader.now, False)[0]
    stand_out(born, born, top := ages_in(ages))
    assert not share or is_shown_as(share, 100 * born[top].sum() / born.sum())


def regional(reader):
    """Each region's TFR as registered, its variance, and its score against the rest."""
    country, every = reader.country, np.arange(len(reader.country.regions))
    own, rest = (
        np.array([country.figure("tfr", reader.now, False, side(i))[:2] for i in every])
        for side in (lambda i: every == i, lambda i: every != i)
    )
    return *own.T, (own - rest)[:, 0] / np.sqrt((own + rest)[:, 1] + 1e-30)


def named(reader, text):
    return np.array([name in text for name in reader.country.regions])


@reads(r"Fertility was (?P<clauses>(?:highest|lowest) in [A-Z].*[a-z])")
def top_regions(reader, clauses):
    values, variances, _ = regional(reader)
    for clause in clauses.split(", and "):
        stand_out(SIGNS[clause.split()[0]] * values, variances, named(reader, clause))


@reads(r"(?:Allowing for chance, the rate|Fertility) was (?:clearly )?(?P<clauses>(?:higher|lower|above|below) (?:than in )?the rest .*[a-z])")  # fmt: skip
def against_the_rest(reader, clauses):
    for clause in re.split(r", and clearly |\. It was ", clauses):
        assert (SIGNS[clause.split()[0]] * regional(reader)[2][named(reader, clause)] > 1.9).all()


@reads(r"On this .*, the differences? for (?P<names>.*) could be chance")
def not_apart(reader, names):
    assert (np.abs(regional(reader)[2][named(reader, names)]) < 2.5).all()


@reads(r"(?:Fertility (?P<differs>differs)|Fertility shows no clear difference) by region|None differs from the rest .*")  # fmt: skip
def regions_differ(reader, differs):
    born = (reader.country.girls + reader.country.boys)[-reader.country.pool :].sum(axis=(0, 2))
    scores = np.abs(regional(reader)[2])[(born >= 10) & (born.sum() - born >= 10)]
    assert scores.max() > 1.9 if differs else scores.max() < 2.5


@reads(r"By region, the total fertility rate in PERIOD ranged from (?P<low>NUMBER) children per woman \((?P<lowest>.*)\) to (?P<high>NUMBER) \((?P<highest>.*)\)")  # fmt: skip
def regional_range(reader, low, lowest, high, highest):
    values = regional(reader)[0]
    for shown, names, end in ((low, lowest, values.min()), (high, highest, values.max())):
        assert all(is_shown_as(shown, own) for own in (end, *values[named(reader, names)]))


@reads(r"Registration is estimated to be more complete than in (?P<then>PERIOD)")
def more_complete(reader, then):
    assert reader.country.complete[2020] > reader.country.complete[int(then)] + 2


def passages(report):
    """The sentences of each heading, chart title, main point and paragraph of the body."""
    for section in (own for own in report.sections if not own.is_an_annex):
        for block in section.blocks:
            if isinstance(block, Subheading | Figure):
                yield [str(block.message if isinstance(block, Figure) else block.text)]
            for own in block.items if isinstance(block, Bullets) else [block]:
                if isinstance(own, Paragraph):
                    yield [*map(str, own.sentences)]


def read(country):
    draft, reader = Draft(*country.inputs, **country.settings), Reader(country)
    for sentences in passages(draft.report):
        for sentence in sentences:
            try:
                reader.read(sentence)
            except AssertionError as false:
                raise AssertionError(f"{sentence!r} in {sentences}") from false
            if turns := re.findall(r"from a (?:peak|low) of [\d,.]+ in ([\d-]+)", sentence):
                reader.turn = turns[0]
    return draft, reader.checked


@settings(max_examples=60)
@given(st.integers(0, 10**6).map(Country))
def test_every_claim_is_true(country):
    draft, _ = read(country)
    assert not re.search(
        r"\b(nan|None(?! differs)|inf)\b|(?<![\d.,])1 (registered )?births|\(\)| [.,](?!\d)|  |\{",
        draft.text,
    )
    named = set(re.findall(r"(?:Table|Figure) [A-Z]?\d+", draft.text))
    assert named <= {title.partition(".")[0] for title in draft.titles()}

    # The main points compare with the periods of the table under them, or say why not.
    points, table = draft.section("Main points"), " ".join(draft.table("Main indicators")[0])
    compared = re.findall(r"(?:up|down|changed) from [\d,.]+ in ([\d-]+)([^.]*)", points)
    assert all(period in table or why.endswith("series starts") for period, why in compared)
    assert points.count("\n- ") < 6

    # Adjusted figures are in the draft only if they are its basis.
    shown = [cell for block in draft.report.blocks if hasattr(block, "cells") for cell in block.cells()]  # fmt: skip
    assert any(cell.quantity.adjusted for cell in shown) == country.is_adjusted


def test_the_checks_are_all_used():
    used = {name for seed in SEEDS for name in read(Country(seed))[1]}
    assert {check.__name__ for check in CHECKS.values()} - used == {"from_zero", "not_apart"}


@pytest.mark.parametrize(
    "false",
    [
        ("has fallen by", "has risen by"),
        ("That is down", "That is up"),
        (" in 2009", " in 2010"),
        ("highest rate", "lowest rate"),
    ],
)
def test_a_false_sentence_is_noticed(false):
    country = Country(FALLING)
    reader, report = Reader(country), Draft(*country.inputs, **country.settings).report
    with pytest.raises(AssertionError):
        for sentence in (own for sentences in passages(report) for own in sentences):
            reader.read(sentence.replace(*false))


def test_a_large_change_is_never_left_untold():
    told = 0
    for country in map(Country, range(40)):
        adjusted, periods = country.is_adjusted, country.periods(country.is_adjusted)
        if country.provisional or (country.complete and not adjusted):
            continue
        (old, v0, n0), (new, v1, n1) = (
            country.figure("tfr", periods[i], adjusted) for i in (0, -1)
        )
        if abs(new - old) > max(0.2 * old, 3 * math.sqrt(v0 + v1)) and min(n0, n1) >= 10:
            points = Draft(*country.inputs, **country.settings).section("Main points")
            assert re.search(r"^- Fertility (has risen|has fallen|rose|fell) ", points, re.M)
            told += 1
    assert told > 3
