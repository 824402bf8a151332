"""A register is known by its shape, and its columns are matched all together."""

import numpy as np
import pandas as pd
import pytest
from answering import answer, checked, codes, found, listing, outcomes, saved, the, total, workbook
from registry import born, columns, earlier, export, is_right, labels, names, tallied, truth
from support import measures, refused, value

ROWS = born()
LATEST = truth(ROWS, "year")["2022"]
RNG = np.random.default_rng(2)


@pytest.mark.parametrize(
    "headings",
    [
        "No.,Date of birth,Age of mother,Sex,District",
        "RegNo,ChildDOB,MotherAge,ChildSex,MotherResIsland",
        "trackingId,child.dob,mother.age,child.gender,mother.district",
        "N° acte,Date de naissance de l'enfant,Âge de la mère,Sexe,Commune de résidence",
        "NUM_ACTA,FECHA_NAC,EDAD_MADRE,SEXO,DEPTO_RES",
        "NUMERODN,DTNASC,IDADEMAE,SEXO,CODMUNRES",
        "Assento,Data de nascimento,Idade da mãe,Sexo,Município de residência",
        "S/N,dateofbirth,mothersage,gender,usual residence",
    ],
)
def test_headings_as_registries_write_them(headings):
    rows = ROWS.assign(id=range(1, len(ROWS) + 1)).set_axis(headings.split(","), axis=1)
    assert is_right(ROWS, rows, by="year,age,sex,region")
    assert codes(rows) == []


@pytest.mark.parametrize(
    "other", ["Husband age", "Age at marriage", "EDAD_PADRE", "Gestational age"]
)
def test_another_age_is_not_the_mothers(other):
    assert is_right(
        ROWS, pd.concat([(ROWS.age + 4).rename(other), ROWS], axis=1).rename(columns={"age": "Age"})
    )


def test_the_heading_above_says_whose_age_it_is(tmp_path):
    rows = pd.concat([ROWS[["date_of_birth", "sex"]], ROWS.age + 5, ROWS.age], axis=1)
    top = "Child,,Father,Mother\nDate of birth,Sex,Age,Age\n"
    assert is_right(
        ROWS, saved(workbook(R=top + rows.to_csv(index=False, header=False)), tmp_path / "r.xlsx")
    )


def test_so_does_the_name_before_it(text):
    rows = ROWS.assign(his=names(600), years=ROWS.age + 5, hers=names(600, 1))
    rows = rows[["date_of_birth", "sex", "his", "years", "hers", "age"]]
    assert is_right(
        ROWS,
        text(
            "DOB,Sex,Father's name,Age,Mother's name,Age\n" + rows.to_csv(index=False, header=False)
        ),
    )


def test_a_title_as_wide_as_the_headings(tmp_path):
    sheet = "Office:,Central,Year:,2022,Page 1\n\n" + ROWS.to_csv(index=False)
    assert is_right(ROWS, saved(workbook(R=sheet), tmp_path / "r.xlsx"))


def test_two_columns_that_disagree_are_a_question():
    rows = ROWS.rename(columns={"age": "Mother's age"}).assign(**{"Age of mother": ROWS.age + 3})
    first, second = the("which-column", rows)["choices"]
    assert is_right(ROWS, rows, answer(first))
    assert is_right(ROWS.assign(age=rows["Age of mother"]), rows, answer(second))


def test_a_label_is_read_for_the_code_beside_it():
    rows = ROWS.rename(columns={"sex": "Sex desc"}).assign(
        **{"Sex code": np.where(ROWS.sex == "Male", 2, 1)}
    )
    assert is_right(ROWS, rows)


def test_in_a_maternity_book_the_date_of_birth_is_the_mothers():
    book = ROWS.drop(columns="age").assign(DOB=earlier(ROWS, ROWS.age))
    assert is_right(ROWS, book.rename(columns={"date_of_birth": "Date of delivery"}))
    vague = book.rename(columns={"date_of_birth": "Date"})
    assert is_right(ROWS, vague, answer(the("whose-date", vague)["choices"][0]))


def test_a_date_under_an_unknown_heading_is_a_question():
    rows = ROWS.rename(columns={"date_of_birth": "Tarehe"})
    assert is_right(ROWS, rows, answer(the("which-column", rows)["choices"][0]))


def test_residence_is_not_where_the_birth_was_registered():
    office = ROWS.assign(region="North").rename(columns={"region": "Registration district"})
    assert is_right(ROWS, office.assign(**{"District of residence": ROWS.region}), by="year,region")
    assert codes(office) == ["not-residence"]


def test_the_region_is_the_area_that_the_population_has():
    rows = ROWS.rename(columns={"region": "Mother's province"})
    rows.insert(0, "Mother's village", ROWS.region + RNG.choice([" East", " West"], 600))
    people = pd.DataFrame(
        {"year": 2022, "region": ["Central", "North", "South"], "population": 5000}
    )
    north = truth(ROWS, "year", "region")["2022", "North"]
    assert value(measures(rows, people), "cbr", category="North", period=2022) == pytest.approx(
        north / 5
    )


def test_a_date_in_three_columns():
    day = ROWS.date_of_birth.dt
    rows = ROWS.drop(columns="date_of_birth").assign(day=day.day, month=day.month, year=day.year)
    assert is_right(ROWS, rows, by="year,month")


def test_weights_are_no_counts():
    rows = ROWS[["age", "sex"]].assign(
        year=ROWS.date_of_birth.dt.year, birth_weight=RNG.integers(2000, 4500, 600)
    )
    assert is_right(ROWS, rows)


def test_the_year_may_be_only_in_the_name(tmp_path):
    rows = born(years=(2022,))
    path = export(rows[["age", "sex", "region"]], tmp_path / "births 2022.csv")
    assert is_right(rows, path)
    assert outcomes("year-from-name", path) == [600]


def test_a_column_of_frequencies_is_a_question():
    rows = ROWS.drop(columns=["id", "region"]).assign(Frequency=RNG.integers(1, 4, 600))
    assert outcomes("frequency", rows) == [
        rows.Frequency[rows.date_of_birth >= "2022"].sum(),
        LATEST,
    ]


def test_sample_weights_are_refused():
    assert "intervals would be false" in refused(
        ROWS.assign(sample_weight=RNG.integers(10, 40, 600))
    )
    assert codes(ROWS.assign(weight=RNG.integers(10, 40, 600))) == ["which-weight"]
    assert codes(ROWS.assign(hhweight=RNG.uniform(0.5, 2, 600))) == ["sample-weights"]


def test_twins_in_one_row_are_refused():
    rows = ROWS.rename(columns={"sex": "Sex baby 1"}).assign(**{"Sex (twin 2)": ROWS.sex[::40]})
    assert codes(rows) == ["row-of-twins"]
    assert "lone-twins" in codes(
        ROWS.assign(plurality=np.where(ROWS.index % 25, "Single", "Twins"))
    )


def test_every_column_is_listed():
    rows = ROWS.assign(
        ChildName=names(600),
        Printed="2023-02-01",
        Ward=names(600, 3),
        Blood=RNG.choice(["A", "B"], 600),
    )
    assert columns(rows) == {
        **{name: name for name in ROWS},
        **{"ChildName": "personal", "Printed": "other-date", "Ward": "personal", "Blood": "blood"},
    }


def test_all_codes_are_asked_about_in_one_go():
    status = RNG.choice(["M", "S", "D"], 600)
    rows = ROWS.assign(
        sex=np.where(ROWS.sex == "Male", 1, 2), MarStat=status, age=ROWS.age // 5 - 1
    )
    asked = found(rows, level="error")
    assert [own["code"] for own in asked] == ["codes"] * 3
    answers = [answer(own["choices"][0]) for own in asked]
    assert is_right(ROWS, rows, *answers, by="year,sex")
    assert listing(rows, *answers, by="age")["20-24"] == ROWS.age.between(20, 24).sum()
    assert tallied(rows, *answers, by="marital_status")["married"] == (status == "M").sum()


def test_the_codes_of_a_known_system_are_one_question():
    weight = RNG.integers(1, 10, 600)
    rows = pd.DataFrame(
        {
            "COD_DPTO": RNG.choice(["05", "11"], 600),
            "SEXO": np.where(ROWS.sex == "Male", 1, 2),
            "PESO_NAC": weight,
            "ANO": ROWS.date_of_birth.dt.year,
            "MES": ROWS.date_of_birth.dt.month,
            "EDAD_MADRE": ROWS.age // 5 - 1,
            "EST_CIVM": RNG.choice([1, 5, 6], 600),
            "CODPTORE": RNG.choice(["05", "11", "76"], 600),
            "N_HIJOSV": RNG.integers(1, 5, 600),
            "EDAD_PADRE": ROWS.age + 3,
        }
    )
    assert codes(rows) == ["system-codes"]
    told = answer(the("system-codes", rows)["choices"][0])
    assert is_right(ROWS, rows, told, by="year,month,sex")
    latest = weight[rows.ANO == 2022]
    low = value(measures(rows, told), "low_birth_weight", period=2022)
    assert low == pytest.approx(100 * (latest <= 4).sum() / (latest < 9).sum())


def test_no_name_is_suggested_for_a_bare_code():
    rows = ROWS.assign(region=ROWS.region.map({"Central": "01", "North": "02", "South": "03"}))
    people = pd.DataFrame(
        {"year": 2022, "region": ["Central", "North", "South"], "population": 5000}
    )
    assert codes(rows, people) == ["codes-for-names"]
    told = labels(("region", "1", "Central"), ("region", "2", "North"), ("region", "03", "South"))
    assert is_right(ROWS, rows, people, told, by="year,region")


@pytest.mark.parametrize("counts", ["Births", "Value", "Tonga"])
def test_a_table_of_counts_is_no_register(counts, text):
    table = pd.Series(truth(ROWS, "year", "age", "sex")).rename_axis(["year", "age", "sex"]) * 9
    source = text("Births\n" + table.rename(counts).to_csv())
    assert "register" not in [own["code"] for own in found(source, level="note")]
    assert (
        counts == "Tonga"
        or listing(source, by="year,age,sex")["2022", "26", "male"] == table["2022", "26", "male"]
    )


def test_a_forms_groups_and_the_like_hide_no_heading():
    headings = [
        "_id",
        "grp_child/dob",
        "grp_mother/age_est",
        "grp_child/sex",
        "grp_mother/district",
    ]
    assert is_right(ROWS, ROWS.set_axis(headings, axis=1), by="year,age,sex,region")


def test_ages_under_an_unknown_heading_are_pointed_out():
    rows = ROWS.rename(columns={"age": "Umri"})
    assert is_right(ROWS, rows, answer(the("ages-not-read", rows)["choices"][0]))


def test_ticks_under_male_and_female():
    ticks = {sex: np.where(ROWS.sex == sex, "✓", "") for sex in ("Male", "Female")}
    assert is_right(ROWS, ROWS.drop(columns="sex").assign(**ticks))
    assert "Give each child a row" in refused(
        ROWS.drop(columns="sex").assign(Male=1, Female=ROWS.index % 2)
    )


def test_many_columns_of_figures_do_not_make_a_table():
    others = {name: RNG.integers(0, 60, 600) for name in ("TALLA", "APGAR", "CONSULTAS", "OCUP")}
    assert is_right(ROWS, ROWS[["age", "sex"]].assign(year=ROWS.date_of_birth.dt.year, **others))


def test_the_region_may_head_each_group_of_rows(text):
    groups = [
        f"Births listing\nDistrict: {name} (cont.)\n"
        + rows.drop(columns="region").to_csv(index=False)
        + f"Printed by,2024-05-14,Zq,{i}\n"
        for i, (name, rows) in enumerate(ROWS.groupby("region"), 1)
    ]
    assert is_right(ROWS, source := text("".join(groups)), by="year,region")
    assert codes(source) == []


def test_or_name_each_sheet(tmp_path):
    sheets = {
        name: rows.drop(columns="region").to_csv(index=False)
        for name, rows in ROWS.groupby("region")
    }
    path = saved(workbook(**sheets), tmp_path / "r.xlsx")
    people = pd.DataFrame({"year": 2022, "region": list(sheets), "population": 5000})
    assert is_right(ROWS, path, people, by="year,region")
    assert codes(path, people) == ["regions-from-sheets"]
    assert {table["status"] for table in checked(path)["tables"]} == {"used"}


def test_the_patients_sex_is_not_the_childs():
    assert is_right(ROWS, ROWS.rename(columns={"sex": "MNH - Newborn sex"}).assign(Gender="Female"))


def test_blocks_side_by_side_are_refused(text):
    halves = [ROWS[start : start + 300].reset_index(drop=True) for start in (0, 300)]
    assert "side by side" in refused(text(pd.concat(halves, axis=1).to_csv(index=False)))


def test_staff_are_no_breakdown():
    staff = RNG.choice(["Zqa, Alice MD", "Zqb, Peter", "Zqc, Ruth"], 600)
    rows = ROWS.assign(ModifiedBy=RNG.choice(["zqa", "zqb"], 600), attendant=staff, Mkunga=staff)
    assert "zq" not in measures(rows).to_csv().lower()


def test_a_total_that_differs_in_every_row_is_no_id():
    table = pd.DataFrame(
        [
            (year, age, 10**6 + 997.5 * year + age)
            for year in range(2000, 2023)
            for age in range(15, 50)
        ],
        columns=["Year", "Age", "Total"],
    )
    assert total({"Births": table}) == table.Total[table.Year == 2022].sum()


def test_a_forms_prefix_says_nothing():
    rows = ROWS.set_axis(
        ["Event", "BN - Date of birth", "BN - Age of mother", "BN - Sex", "BN - Mother's district"],
        axis=1,
    )
    rows = rows.assign(
        **{"Event date": ROWS.date_of_birth + pd.Timedelta(days=40), "Organisation unit": "Bo"}
    )
    assert is_right(ROWS, rows, by="year,month,age,sex,region")
    assert codes(rows) == []


def test_headings_over_three_rows(text):
    rows = pd.concat(
        [ROWS[["id", "date_of_birth", "sex"]], ROWS.age + 5, ROWS.sex, ROWS.age, ROWS.region],
        axis=1,
    )
    top = "No,Child,,Father,,Mother,\n,Birth,,Particulars,,Particulars,\n,Date,Sex,Age,District,Age,District\n"
    assert is_right(
        ROWS, text(top + rows.to_csv(index=False, header=False)), by="year,age,sex,region"
    )


def test_a_short_file_has_the_breakdowns_of_the_long_one(tmp_path):
    rows = ROWS.assign(blood=RNG.choice(["A", "B", "O"], 600))
    export(rows[:595], tmp_path / "a.csv")
    export(rows[595:], tmp_path / "b.csv")
    assert is_right(rows, tmp_path, by="year,blood")


def test_her_age_may_stand_under_its_group():
    groups = {
        name: ROWS.age.where(ROWS.age.between(*own))
        for name, own in {"<20": (0, 19), "20-34": (20, 34), "35+": (35, 99)}.items()
    }
    assert is_right(ROWS, ROWS.drop(columns="age").assign(**groups))


def test_a_rare_spelling_of_a_region_is_pointed_out():
    rows = ROWS.assign(
        region=ROWS.region.mask((ROWS.region == "Central") & (ROWS.index % 20 == 0), "Centrl")
    )
    assert is_right(ROWS, rows, answer(the("misspelt-region", rows)["choices"][0]), by="region")


@pytest.mark.parametrize("above", ["", ",,Age of mother,,,\n", "date,sex,Age,,,\n"])
def test_ticks_under_age_groups(above, tmp_path):
    groups = pd.cut(ROWS.age, [0, 19, 24, 34, 60], labels=["10-19", "20-24", "25-34", "35-49"])
    ticks = pd.get_dummies(groups).map(lambda ticked: "x" * ticked)
    text = pd.concat([ROWS[["date_of_birth", "sex"]], ticks], axis=1).to_csv(index=False)
    text = text.replace("date_of_birth,sex", ",") if above.startswith("date") else text
    (path := tmp_path / "r.csv").write_text((above + text).replace("date,", "date of birth,"))
    assert is_right(ROWS.assign(age=groups), path)


def test_age_at_registration_yields_to_the_mothers_date_of_birth():
    rows = ROWS.assign(mother_date_of_birth=earlier(ROWS, ROWS.age), age=ROWS.age + 3)
    assert is_right(ROWS, rows.rename(columns={"age": "Mother's age at registration"}))


def test_in_portuguese_no_is_not_a_number():
    assert is_right(ROWS, ROWS.rename(columns={"age": "Idade da mãe no parto"}))


def test_a_serial_number_that_starts_again_is_no_frequency():
    rows = ROWS.drop(columns="id").assign(**{"No.": ROWS.index % 25 + 1})
    assert codes(rows) == []


def test_a_second_twin_whose_mother_is_left_to_the_row_above():
    twins = ROWS[::20].assign(id=lambda own: "T" + own.id)
    every = pd.concat([ROWS, twins]).sort_index(kind="stable")
    rows = pd.concat([ROWS, twins.assign(age=None, region=None)]).sort_index(kind="stable")
    ditto, unknown = the("mother-above", rows)["choices"]
    assert is_right(every, rows, answer(ditto), by="year,age,region")
    assert "mother-above" not in codes(rows, answer(unknown))
    assert "mother-above" not in codes(ROWS.assign(age=ROWS.age.where(ROWS.index % 20 > 0)))


def test_a_column_of_corrections_is_named():
    checked_age = (ROWS.age + 1).where(ROWS.index % 15 == 0)
    rows = ROWS.assign(**{"Edad madre (verificada con DNI)": checked_age})
    assert codes(rows, answer(the("corrections-not-read", rows)["choices"][0])) == []


def test_m_beside_both_h_and_f_is_a_question():
    rows = ROWS.assign(sex=ROWS.sex.str[0].where(ROWS.index % 4 > 0, ROWS.sex.map({"Male": "H"})))
    rows = rows.fillna({"sex": "F"})
    assert is_right(ROWS, rows, answer(the("m-of-either-sex", rows)["choices"][0]))


@pytest.mark.parametrize("both", ["2F", "G+F", "M/M", "M et F", "M x2", "M\nF"])
def test_both_twins_in_one_cell(both):
    assert "row-of-twins" in codes(ROWS.assign(sex=ROWS.sex.where(ROWS.index % 50 > 0, both)))


@pytest.mark.parametrize("change", [400, 1300])
def test_a_new_version_of_a_form_with_its_own_column_for_sex(change):
    every = born(1500)
    new = every.index >= change
    rows = every.assign(sex=every.sex.where(~new), sex_v2=every.sex.where(new))
    rows = rows.assign(age=every.age.where(~new), mat_age_v2=every.age.where(new))
    assert is_right(
        every, rows.rename(columns={"sex": "Sex of child", "sex_v2": "Sex of child_v2"})
    )


def test_a_region_that_is_sometimes_shortened():
    every = ROWS.replace({"North": "Santa Catarina", "South": "Santa Cruz"})
    rows = pd.concat([every[:300], every[300:].replace("Santa Catarina", "Sta. Catarina")])
    same = the("misspelt-region", rows)["choices"][0]
    assert is_right(every, rows, answer(same), by="year,region")


def test_the_mothers_condition_is_no_region():
    rows = ROWS.drop(columns="region").assign(**{"Estado de la madre": "VIVA"})
    assert columns(rows)["Estado de la madre"] != "region"


def test_a_region_that_is_written_once_for_its_rows():
    rows = ROWS.sort_values("region")
    rows = rows.assign(region=rows.region.mask(rows.region.duplicated()))
    ditto = the("region-written-once", rows)["choices"][0]
    assert is_right(ROWS, rows, answer(ditto), by="year,region")


def test_a_sheet_that_goes_on_without_headings(tmp_path):
    book = workbook(
        A=ROWS[:300].to_csv(index=False), B=ROWS[300:].to_csv(index=False, header=False)
    )
    path = saved(book, tmp_path / "r.xlsx")
    assert codes(path) == ["headings-carried-on"]
    assert is_right(ROWS, path, by="year,age,sex,region")


def test_an_answer_about_one_offices_initials_does_not_reach_anothers(tmp_path):
    for name, rows, male, female in (("Alto", ROWS[::2], *"VM"), ("Bajo", ROWS[1::2], *"MF")):
        export(rows.replace({"Male": male, "Female": female}), tmp_path / f"births_{name}.csv")
    assert is_right(ROWS, tmp_path, answer(the("codes", tmp_path)["choices"][0]))


@pytest.mark.parametrize("heading", ["SEXO,C,1", "PersonPhenSex", "Sexe (G/F)"])
def test_codes_under_a_heading_that_is_partly_known_are_asked_about(heading):
    rows = ROWS.replace({"Male": "1", "Female": "2"}).rename(columns={"sex": heading})
    assert is_right(ROWS, rows, answer(the("codes", rows)["choices"][0]))


def test_lines_that_name_a_district_without_a_colon(tmp_path):
    every = ROWS.replace({"Central": "Cayo", "North": "Corozal", "South": "Toledo"})
    text = "Listing by district\nid,date_of_birth,age,sex\n"
    for name, rows in every.groupby("region"):
        text += f"{name} District\n" + rows.drop(columns="region").to_csv(index=False, header=False)
    (path := tmp_path / "r.csv").write_text(text)
    assert is_right(every, path, by="year,region")


def test_an_age_on_the_day_of_the_export():
    rows = ROWS.assign(age=ROWS.age + 5).rename(columns={"age": "Current Age"})
    assert "age-today" in codes(rows)
    assert is_right(ROWS, rows.assign(mother_date_of_birth=earlier(ROWS, ROWS.age)))


def test_columns_for_the_boys_and_the_girls_who_were_born_alive():
    boys = (ROWS.sex == "Male").astype(int)
    ones = {"Garçons vivants": boys, "Filles vivantes": 1 - boys}
    rows = ROWS.drop(columns="sex").assign(**ones)
    assert is_right(ROWS, rows)
    rows.loc[7, list(ones)] = 1
    assert "row-of-twins" in codes(rows)
