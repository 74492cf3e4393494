import io

import pytest
import xlsxwriter

from tests.formats.support import links, names, noted, read, read_pairs, reading, refusal

HEADER = ["id", "from", "to", "cost", "duct"]
ROWS = [HEADER, ["a", "A", "B", 1], ["b", "B", "C", 2]]


def workbook(sheets, finish=lambda book, first_sheet: None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
        finish(book, book.worksheets()[0])
    return stream.getvalue()


def test_a_circuit_merged_over_the_rows_of_its_ducts():
    def merge(book, sheet):
        for column, value in enumerate(["A", "B", 5]):
            sheet.merge_range(1, column, 2, column, value)

    rows = [HEADER[1:], [None, None, None, "d1"], [None, None, None, "d2"]]
    (link,) = read(workbook({"Links": rows}, merge)).links
    assert (link.cost, link.risk_groups) == (5, ("d1", "d2"))


def test_a_heading_merged_over_several_columns():
    rows = [["from", "to", None, None, "cost"], ["A", "B", "d1", "d2", 1]]
    data = workbook({"Links": rows}, lambda _, sheet: sheet.merge_range("C1:D1", "Ducts"))
    assert read(data).links[0].risk_groups == ("d1", "d2")


@pytest.mark.parametrize(
    ("result", "says"), [("#N/A", "error #N/A"), (0, "formula '=X1'"), ("", "formula '=X1'")]
)
def test_a_cell_without_a_value_is_refused_where_it_is_used(result, says):
    data = workbook({"Links": ROWS}, lambda _, sheet: sheet.write_formula("E3", "=X1", None, result))
    assert f"sheet 'Links', row 3: 'duct' holds the {says}" in refusal(data)
    assert len(read(data, columns={"duct": "ignore"}).links) == 2
    assert read(data, corrections={"sheet 'Links', row 3: duct": "G"}).links[1].risk_groups == ("G",)


def test_a_calculated_formula_is_its_value():
    assert read(workbook({"L": ROWS}, lambda _, s: s.write_formula("D3", "=3+4", None, 7))).total_cost == 8


def test_hidden_rows():
    data = workbook({"Links": ROWS}, lambda _, sheet: sheet.set_row(2, options={"hidden": True}))
    network = read(data)
    assert [link.in_service for link in network.links] == [True, False] and noted(network, "1 row hidden")
    assert all(link.in_service for link in read(data, hidden_rows="use").links)
    assert (len(read_pairs(data, network)), len(read_pairs(data, network, hidden_rows="skip"))) == (2, 1)


def test_names_that_are_formatted_numbers():
    def write(book, sheet):
        sheet.write("B2", 7, book.add_format({"num_format": "000"}))
        sheet.write("C2", 12, book.add_format({"num_format": '"N-"0000'}))
        sheet.write("D2", 1500, book.add_format({"num_format": "#,##0.00"}))

    assert links(read(workbook({"L": ROWS[:2]}, write))) == [("007", "N-0012", 1500)]


def test_links_on_sheets_with_other_headings_and_units():
    north, south = [["from", "to", "km"], ["A", "B", 2]], [["A-end", "Z-end", "Length (m)"], ["B", "C", 500]]
    data = workbook({"North": north, "South": south, "Links (old)": ROWS, "Read me": [["Hello"]]})
    network = read(data)
    assert links(network) == [("A", "B", 2), ("B", "C", 0.5)]
    assert noted(network, "Not used: the sheet 'Links (old)'") and noted(network, "sheet 'Read me'")
    assert names(read(data, sheet="South")) == ["B", "C"]


def test_a_sheet_of_remarks_never_wins_over_one_of_links():
    data = workbook({"Planned": ROWS, "Notes": [["Hello"]]})
    assert len(read(data).links) == 2


def test_a_network_that_two_sheets_show_is_not_doubled():
    network = read(workbook({"2025": ROWS, "2026": [row[1:] for row in ROWS]}))
    assert len(network.links) == 2 and noted(network, "Warning: 2 links of the sheet '2026' may repeat")


@pytest.mark.parametrize(
    "rows",
    [
        [["SRLG", "Links"], ["G", "a, b"]],
        [["Duct", "Link ID"], ["G", "a"], [None, "b"]],
        [["From", "To", "Conduit"], ["B", "A", "G"], ["B", "C", "g"]],
    ],
)
def test_a_sheet_of_risk_groups(rows):
    assert read(workbook({"Links": ROWS, "Shared": rows})).risk_groups == {"G": ["a", "b"]}


def test_a_faulty_vpn_sheet_is_kept_for_its_faults_to_be_told():
    found = reading(workbook({"Links": ROWS, "VPN": [["from", "to"]]}))
    assert (list(found.demand_tables), found.demands) == (["VPN"], {})


def test_a_header_of_two_rows():
    def merge(book, sheet):
        for cells, text in (("A1:B1", "A-end"), ("C1:D1", "Z-end"), ("E1:E2", "Cost")):
            sheet.merge_range(cells, text)

    rows = [[], ["Site", "Port", "Site", "Port"], ["A", "e1", "B", "e2", 3], ["B", "e2", "A", "e1", 3]]
    network = read(workbook({"Links": rows}, merge))
    assert (names(network), links(network)) == (["A", "B"], [("A", "B", 3)])


def test_a_row_that_is_struck_out_is_out_of_service_but_one_with_an_old_price_is_not():
    def strike(book, sheet):
        struck = book.add_format({"font_strikeout": True})
        sheet.write_row(1, 0, ROWS[1], struck)
        sheet.write(2, 3, 2, struck)

    network = read(workbook({"Links": ROWS}, strike))
    assert [link.in_service for link in network.links] == [False, True] and noted(network, "struck out")


def test_a_comment_on_a_cell_is_named():
    network = read(workbook({"Links": ROWS}, lambda _, sheet: sheet.write_comment("A2", "In b's duct")))
    assert noted(network, "Warning: Not used: the comments on cells") and noted(network, "In b's duct")


@pytest.mark.parametrize(("code", "km"), [('#,##0 "m"', 1.5), ('0.0" km"', 1500), ('0\\ "ft"', 0.4572)])
def test_a_unit_in_the_format_of_a_number(code, km):
    def fill(book, sheet):
        sheet.write(1, 2, 1500, book.add_format({"num_format": code}))

    assert read(workbook({"Links": [["from", "to", "length"], ["A", "B"]]}, fill)).total_cost == km
