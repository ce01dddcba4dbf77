"""Time stamps against strftime, and campaigns of several files."""

from itertools import pairwise

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from helpers import readers

FORMATS = [
    *(
        "%Y-%m-%d %H:%M:%S.%f",
        "%Y/%m/%d %H:%M",
        "%Y%m%d%H%M",
        "%Y%m%d_%H%M%S",
        "%Y%m%d %H%M",
    ),
    *("%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M:%S %p", "%d.%m.%y %H.%M", "%y-%m-%d %H:%M"),
    *("%d-%b-%y %H:%M", "%d %B %Y, %H:%M", "%b %d, %Y %I:%M%p", "%a, %d %b %Y %H:%M:%S"),
    *(
        "%d%b%Y:%H:%M:%S",
        "%d/%m/%Y;%H:%M",
        "%Y%m%d;%H%M",
        "%Y;%m;%d;%H;%M",
        "%Y-%m-%d;%H;%M",
    ),
]
HEADS = {
    0: "Timestamp",
    1: "Date;Time",
    2: "Date;Hour;Minute",
    4: "Year;Month;Day;Hour;Min",
}


def text_of(stamps, head="time"):
    return f"{head};u\n" + "".join(f"{stamp};{i + 0.5}\n" for i, stamp in enumerate(stamps))


def times(*stamps):
    return list(map(pd.Timestamp, stamps))


@pytest.mark.parametrize("form", FORMATS)
@settings(max_examples=8, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(day=st.dates(pd.Timestamp("1995").date(), pd.Timestamp("2035").date()))
def test_a_record_across_a_midnight_settles_its_own_order(read, form, day):
    expected = pd.date_range(day, periods=60, freq="30min")
    text = text_of(expected.strftime(form), HEADS[form.count(";")])
    assert list(read(text).index) == list(expected)


@pytest.mark.parametrize(
    ("stamps", "expected"),
    [
        (["31.12.2023 23:50", "31.12.2023 24:00"], ["2023-12-31 23:50", "2024-01-01"]),
        (
            ["1/13/2024 23:50", "1/14/2024", "1/14/2024 0:10"],
            ["2024-01-13 23:50", "2024-01-14", "2024-01-14 00:10"],
        ),
        (
            ["3. März 2024 9:00", "1 août 2024 9h05"],
            ["2024-03-03 09:00", "2024-08-01 09:05"],
        ),
        (["March 3rd, 2024 12:10 a.m."], ["2024-03-03 00:10"]),
        (["02/02/2024 10:00"], ["2024-02-02 10:00"]),
        (["2024-02-02 10:00 (UTC+01:00)"], ["2024-02-02 09:00Z"]),
        (["Fri Feb  2 10:00:00 CET 2024"], ["2024-02-02 09:00Z"]),
        (
            ["2024-03-31 01:50+01:00", "2024-03-31 03:00+0200"],
            ["2024-03-31 00:50Z", "2024-03-31 01:00Z"],
        ),
        (
            ["2024-10-27 02:50 CEST", "2024-10-27 02:00 CET"],
            ["2024-10-27 00:50Z", "2024-10-27 01:00Z"],
        ),
    ],
)
def test_other_stamps(read, stamps, expected):
    assert list(read(text_of(stamps)).index) == times(*expected)


def test_a_long_file_whose_stamps_change_their_form(read):
    expected = pd.date_range("2024-01-13", periods=6500, freq="10min")
    forms = [expected[:4100].strftime("%Y-%m-%d %H:%M"), expected[4100:].strftime("%c")]
    assert read(text_of([*forms[0], *forms[1]])).index.equals(expected)


def test_a_constant_offset_keeps_the_local_clock(read):
    (moment,) = read(text_of(["2024-01-13T10:00:00-03:30"])).index
    assert moment.isoformat() == "2024-01-13T10:00:00-03:30"


@pytest.mark.parametrize(
    ("head", "form"),
    [
        ("Stamp", "%Y-%m-%d %H:%M"),
        ("Date;Time", "%d.%m.%Y;%H:%M"),
        ("Time;Date", "%H:%M;%Y%m%d"),
        ("Date;Time;Half", "%m/%d/%Y;%I:%M;%p"),
        ("Year;Month;Day;Hour;Min", "%Y;%m;%d;%H;%M"),
    ],
)
@pytest.mark.parametrize("offset", ["%z", "%Z", "UTC%z"])
@pytest.mark.parametrize(
    ("zone", "day"), [("Europe/Berlin", "2024-10-26"), ("America/New_York", "2024-11-02")]
)
def test_a_named_column_of_offsets_is_applied(read, head, form, offset, zone, day):
    expected = pd.date_range(day, periods=100, freq="30min", tz=zone)
    text = text_of(expected.strftime(f"{form};{offset}"), f"{head};Zone")
    assert list(read(text, time=[*head.split(";"), "Zone"]).index) == list(expected)


def test_a_column_of_offsets_that_is_not_named_is_pointed_out(read):
    text = text_of(["2024-01-13 10:00;+01:00"], "time;Zone")
    assert list(read(text, ["name it too in time="]).index) == times("2024-01-13 10:00")


@pytest.mark.parametrize("cell", ["2", "-300", "02:00"])
@pytest.mark.parametrize("between", [" ", ";"])
def test_what_follows_the_clock_is_not_taken_for_a_part_of_it(read, cell, between):
    head = f"Date{between}Time;Zone"
    with pytest.raises(ValueError, match=r"line 2.*take 'Zone' out of time="):
        read(text_of([f"2024-01-13{between}02:40;{cell}"], head), time=head.split(";"))


def test_an_offset_after_a_plain_date_is_not_a_clock(read):
    with pytest.raises(ValueError, match=r"line 2.*is not a date and time"):
        read(text_of(["2024-01-13;-05:00"], "Date;Zone"), time=["Date", "Zone"])


def test_hours_and_minutes_that_lost_their_zeros(read):
    table = read(text_of(["2024-01-13;0", "2024-01-13;10", "2024-01-13;2400"], "Date;Time"))
    assert list(table.index) == times("2024-01-13", "2024-01-13 00:10", "2024-01-14")


@pytest.mark.parametrize(
    ("stamp", "expected", "meaning"),
    [
        ("1705140000", "2024-01-13 10:00Z", "Unix"),
        ("45304,4166667", "2024-01-13 10:00", "days"),
    ],
)
def test_times_as_plain_numbers(read, stamp, expected, meaning):
    assert list(read(text_of([stamp]), [f"read as {meaning}"]).index) == times(expected)


@pytest.mark.parametrize(
    ("clocks", "warns"),
    [(["18:00", "00:00"], ["days"]), (["0,75", "0"], ["days", "fractions of a day"])],
)
def test_a_spreadsheets_days_beside_a_clock(read, clocks, warns):
    text = text_of([f"45304;{clocks[0]}", f"45305;{clocks[1]}"], "Date;Time")
    table = read(text.replace(".5", ",5"), warns)
    assert list(table.index) == times("2024-01-13 18:00", "2024-01-14")


def test_time_chooses_among_columns(read):
    text = text_of(["2024-01-13 00:00;2024-01-13 00:10"], "start;end")
    assert read(text, ["'start'"], time="end").index[0].minute == 10
    with pytest.raises(ValueError, match="no column is named 'stop'"):
        read(text, time="stop")


@pytest.mark.parametrize(
    "stamps",
    [
        ["03/04/2024 10:00", "03/04/2024 10:10"],
        ["03/04/2024 10:00", "03/04/2024 10:10", "04/04/2024 10:00", "04/04/2024 10:10"],
    ],
)
def test_an_order_that_stays_ambiguous_names_dayfirst(read, stamps):
    with pytest.raises(ValueError, match=r"line 2: '03/04/2024 10:00' could be.*dayfirst"):
        read(text_of(stamps))
    months = [
        read(text_of(stamps), dayfirst=first).index[0].month for first in (True, False)
    ]
    assert months == [4, 3]


def test_daily_and_monthly_steps_are_told_apart_only_with_a_warning(read):
    stamps = [f"0{day}/01/2024" for day in range(1, 6)]
    assert read(text_of(stamps), ["dayfirst"]).index[-1] == pd.Timestamp("2024-01-05")


def test_one_late_row_settles_the_order_of_all(read):
    stamps = ["03/04/2024 10:00"] * 1 + ["04/13/2024 10:00"]
    assert read(text_of(stamps)).index[0].month == 3
    with pytest.raises(ValueError, match=r"line 3.*change dayfirst"):
        read(text_of(stamps), dayfirst=True)


@pytest.mark.parametrize(
    ("stamps", "head", "message"),
    [
        (
            ["13/01/2024 10:00", "01/14/2024 10:00"],
            "time",
            "line 3.* day first.*line 2.* month",
        ),
        (["2024-01-13 10:00Z", "2024-01-13 10:10"], "time", "line 3.* has none"),
        (
            ["2024-01-13;10:00", "2024-01-13;"],
            "Date;Time",
            "line 3.* is not a date and time",
        ),
        (["0", "600"], "time", "are not dates"),
        (["2024-01-13 10:00", "2024-01-13 10:1\uff10"], "time", "line 3.* is not a date"),
        (["2023;365;2350", "2023;366;0"], "Year;DOY;Time", "line 3.*'2023, day 366"),
        (["2024;1;10", "2024;0;11"], "Year;DOY;Hour", "line 3.*'2024, day 0"),
        (["2024-01-13;23.5", "2024-01-13;24.5"], "Date;Hour", "line 3.* is not a date"),
    ],
)
def test_times_that_cannot_be_right(read, stamps, head, message):
    with pytest.raises(ValueError, match=message):
        read(text_of(stamps, head))


def test_sorting_and_repeats_are_reported(clean, read):
    assert_frame_equal(read(clean[::-1].to_csv(), ["line 3"]), clean)
    assert (
        len(read(clean.iloc[[0, 1, 1, 2]].to_csv(), ["kept 1 row(s) with a repeated"])) == 4
    )


def test_daily_files_join_and_settle_each_others_order(clean, tmp_path):
    form = {"date_format": "%d/%m/%Y %H:%M"}
    clean[:12].to_csv(tmp_path / "b.csv", **form)
    clean.iloc[12:, ::-1].to_csv(tmp_path / "a.csv", sep=";", decimal=",", **form)
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    for path in tmp_path, tmp_path / "*.csv", [tmp_path / "a.csv", str(tmp_path / "b.csv")]:
        assert_frame_equal(readers.read_table(path), clean)


def test_overlaps_and_new_columns_are_reported(clean, tmp_path):
    clean[:15].to_csv(tmp_path / "1.csv")
    clean[10:].to_csv(tmp_path / "2.csv")
    with pytest.warns(UserWarning, match="dropped 5 row"):
        assert_frame_equal(readers.read_table(tmp_path), clean)
    clean[15:].assign(gust=25.0).to_csv(tmp_path / "2.csv")
    with pytest.warns(UserWarning, match=r"1.csv: lacks the columns \['gust'\]|15 value"):
        assert readers.read_table(tmp_path)["gust"].count() == 9


def test_a_wrong_name_is_an_error(tmp_path):
    with pytest.raises(FileNotFoundError, match="check the name"):
        readers.read_table(tmp_path / "*.csv")


@pytest.mark.parametrize(
    ("head", "form", "warns"),
    [
        ("Date;Time;AM/PM", "%m/%d/%Y;%I:%M;%p", []),
        ("Date;Timestamp", "%Y-%m-%d;%Y-%m-%d %H:%M", ["left out columns of text: 'Date'"]),
        ("YYYYMMDD;Hour (UTC)", "%Y%m%d;%H", []),
        ("Year;Month;Day;Hour", "%Y.0;%m.0;%d.0;%H.0", []),
        ("time", "%y-%b-%d %H:%M", []),
        ("time", "%Y%m%d:%H%M", []),
        ("MESS_DATUM", "%Y%m%d%H", ["read as yyyymmddhh"]),
        ("time", "%y%m%d%H%M", ["read as yymmddhhmm"]),
        ("time", "%H:%M %d/%m/%Y", []),
        ("time", "%I:%M %p, %a %d %b %Y", []),
        ("time", "%a %b %d %H:%M:%S %Y", []),
        ("time", "%Y年%m月%d日 %H:%M", []),
        ("Año;Mes;Día;Hora;Minuto", "%Y;%m;%d;%H;%M", []),
        ("DATE (MM/DD/YYYY);MST", "%m/%d/%Y;%H%M", []),
    ],
)
def test_rarer_forms(read, head, form, warns):
    expected = pd.date_range("2024-01-13 09:00", periods=30, freq="h")
    assert list(read(text_of(expected.strftime(form), head), warns).index) == list(expected)


@pytest.mark.parametrize(
    ("head", "form"),
    [
        ("Year;DOY;MST", "%Y;%j;%H%M"),
        ("Year_RTM;Day_RTM;Hour_Minute_RTM", "%Y;%j;%H%M"),
        ("yy;Julian day;Hour;Minute", "%y;%j;%H;%M"),
        ("Year;Day;Time", "%Y;%j;%H:%M"),
    ],
)
@pytest.mark.parametrize(
    "start", ["2024-01-03 01:00", "2024-02-29 23:00", "2024-12-31 23:00"]
)
@pytest.mark.parametrize("named", [False, True])
def test_a_day_of_the_year_is_not_a_month(read, head, form, start, named):
    expected = pd.date_range(start, periods=20, freq="10min")
    text = text_of(expected.strftime(form), head)
    doubtful = head.split(";")[1].startswith("Day") and expected[0].month == 1
    warns = ["read as the day of the year"] * doubtful
    table = read(text, warns, time=head.split(";") if named else None)
    assert list(table.index) == list(expected)


@pytest.mark.parametrize(
    ("meaning", "spell"),
    [
        ("decimal hours", lambda t: f"{t.hour + t.minute / 60:.2f}"),
        ("decimal hours", lambda t: f"{t.hour + t.minute / 60:g}".replace(".", ",")),
        ("hours.minutes", lambda t: f"{t:%H.%M}"),
        ("hours.minutes", lambda t: f"{t.hour + t.minute / 100:g}"),
        ("fractions of a day", lambda t: f"{(t.hour + t.minute / 60) / 24:.5f}"),
    ],
)
@pytest.mark.parametrize("minutes", [1, 10, 15, 30])
def test_a_decimal_time_of_day_is_read_so_that_its_steps_are_even(
    read, meaning, spell, minutes
):
    expected = pd.date_range("2024-01-13 22:00", periods=200, freq=f"{minutes}min")
    expected = expected.delete([7, 8, 100])
    text = text_of([f"{t:%Y-%m-%d};{spell(t)}" for t in expected], "Date;Hour")
    assert list(read(text, [f"read as {meaning}"], decimal=".").index) == list(expected)


def test_one_odd_stamp_does_not_make_hours_decimal(read):
    clocks = ["22.00", "22.10", "22.13", "22.20", "22.30", "22.40", "22.50", "23.00"]
    text = text_of([f"2024-01-13;{clock}" for clock in clocks], "Date;Time")
    assert list(read(text, ["hours.minutes"]).index.strftime("%H.%M")) == clocks


@pytest.mark.parametrize(
    ("head", "start", "name"),
    [
        ("Date", "2024-01-13", "Gst"),
        ("Date", "2024-01-13", "UTC offset"),
        ("Date;Hour", "2024-01-13;0", "Min_Spd"),
    ],
)
def test_a_measurement_is_not_taken_for_a_clock(read, head, start, name):
    table = read(text_of([f"{start};12"], f"{head};{name}"))
    assert table[name].to_dict() == {pd.Timestamp("2024-01-13"): 12}


def test_a_month_is_not_taken_for_a_day_of_the_year(read):
    with pytest.raises(ValueError, match="is not a date"):
        read(text_of(["2024;1", "2024;2"], "Year;Month"), time=["Year", "Month"])


@pytest.mark.parametrize("periods", [20, 400])
def test_a_date_written_once_a_day(read, periods):
    expected = pd.date_range("2024-01-13 22:00", periods=periods, freq="10min")
    dates = pd.Series(expected.strftime("%d/%m/%Y"))
    stamps = dates.mask(dates.duplicated(), "") + expected.strftime(";%H:%M")
    table = read(text_of(stamps, "Date;Time"), ["given the one above"])
    assert list(table.index) == list(expected)


def test_a_date_is_not_carried_past_midnight(read):
    stamps = ["2024-01-13;23:40", ";23:50", ";00:00", ";00:10"]
    table = read(text_of(stamps, "Date;Time"), ["1 row(s) have no date", "left out 2 row"])
    assert list(table.index) == times("2024-01-13 23:40", "2024-01-13 23:50")


@pytest.mark.parametrize("minutes", [10, 30])
def test_the_end_of_an_interval_is_not_an_offset(read, minutes):
    edges = pd.date_range("2024-01-13", periods=7, freq=f"{minutes}min").strftime("%H:%M")
    stamps = [f"2024-01-13 {start}-{end}" for start, end in pairwise(edges)]
    with pytest.raises(ValueError, match=r"line \d: '2024-01-13 00:"):
        read(text_of(stamps))


def test_a_file_without_records_and_other_units_are_reported(tmp_path):
    heading = "TOA5,site,7000\ntime,u\nTS,m/s\n"
    (tmp_path / "1.dat").write_text(heading + "2024-01-13 00:00,5\n")
    (tmp_path / "2.dat").write_text(heading)
    with pytest.warns(UserWarning, match="2.dat: has no records"):
        assert len(readers.read_table(tmp_path)) == 1
    (tmp_path / "2.dat").write_text(heading.replace("m/s", "mph") + "2024-01-13 00:10,11\n")
    with pytest.warns(UserWarning, match="'u' has different units"):
        readers.read_table(tmp_path)
