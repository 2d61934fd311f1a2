"""Writes series with CF's spellings of time, and lists the labels that cftime gives their steps."""

import datetime
import itertools
from typing import Any

import cftime
import netCDF4
import numpy as np

from expectations import CASES, expect, finish, start

RANDOM = np.random.default_rng(30)
SECONDS = {"days": 86400, "d": 86400, "hours": 3600, "hr": 3600, "minutes": 60, "seconds": 1,
           "s": 1, "milliseconds": 1e-3, "microseconds": 1e-6}
ORIGINS = ["2021-06-03 10:20:21.024000", "1970-01-01T00:00:00Z", "2000-1-1", "1-1-1 0:0:0",
           "1582-10-15", "1992-10-08 15:15:42.25 -06:00", "2010-03-01T01:00:00+05:30",
           "1900-02-28 23:00:00 UTC"]
CALENDARS = ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"]


def series(values: Any, labels: Any = None, refusal: str = "", **attributes: str) -> None:
    name = f"{len(CASES)}.nc"
    with netCDF4.Dataset(name, "w") as file:
        for axis, length in (("time", len(values)), ("band", 2), ("y", 2), ("x", 2)):
            file.createDimension(axis, length)
        text = isinstance(values[0], str)
        time = file.createVariable("time", str if text else "f8", "time")
        time[:] = np.array(values, object if text else float)
        time.setncatts(attributes)
        file.createVariable("a", "f4", ("time", "band", "y", "x"))[:] = 1
    expect(name, labels=labels, refusal=refusal, about=str(attributes))


start()
for origin, calendar in itertools.product(ORIGINS, CALENDARS):
    unit = str(RANDOM.choice(list(SECONDS)))
    units = f"{unit} since {origin}"
    day = int(RANDOM.integers(0, 20000)) + (730000 if origin.startswith("1-") else 0)
    values = np.array([day, day, day + 59]) * 86400 / SECONDS[unit]
    values[1] += 0 if day % 3 == 0 else 5400 / SECONDS[unit] if day % 3 == 1 else values[2] / 900
    values = np.rint(values * SECONDS[unit] / 675) * 675 / SECONDS[unit]
    times = [(time + datetime.timedelta(seconds=0.5)).isoformat()[:19]
             for time in cftime.num2date(values, units, calendar)]
    days = [time[:10] for time in times]
    series(values, days if len(set(days)) == 3 else times, units=units, calendar=calendar)
DAYS = ["2021-02-01", "2021-03-01"]
series([13, 14], DAYS, units="months since 2020-01-01")
series([0, 4], DAYS, units="Weeks after 20210201")
series([1, 2], ["2021-01-01", "2022-01-01"], units="years since 2020-01-01")
series([20210201.5, 20210301.25], DAYS, units="day as %Y%m%d.%f")
series([20210201, 20210301], DAYS)
series(["2021-02-01T23:00:00Z", "2021-02-28 23:00-02:00"], DAYS)
series([0, 5], ["1", "2"], units="seconds since the start")
series([0, 5], ["1", "2"], units="s")
series([0, 5], refusal="'fortnights' is no unit", units="fortnights since 2020-01-01")
series([0, 5], refusal="the calendar 'mars'", units="days since 2020-01-01", calendar="mars")
series([0, 5], refusal="is no date", units="days since 31.12.2020")
series([0, np.nan], refusal="is missing", units="days since 2020-01-01")
series(["2021-04-01T00:00", "2021-04-01T15:00:00.6", "2021-05-01T09:00"],
       ["2021-04-01T00:00:00", "2021-04-01T15:00:01", "2021-05-01T09:00:00"])
CASES[-1]["steps"] = {"2021-04-01T00:00:00": 1, "2021-04-01 15:00": 2, "2021-05": 3, "2": 2,
                      "2021-04-01T17:00:00.600+02:00": 2, "2021-05-01T00:00:00": 3, "20210501": 3}
finish()
