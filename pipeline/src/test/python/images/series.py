"""Writes netCDF series with a chunk for each step, whose values count the steps."""

import sys

import netCDF4

for steps in 20, 200:
    with netCDF4.Dataset(f"{sys.argv[1]}/{steps}.nc", "w") as file:
        for name, length in ("time", None), ("y", 2), ("x", 2), ("band", 3):
            file.createDimension(name, length)
        time = file.createVariable("time", "f8", ("time",), chunksizes=(1,))
        time.units = "days since 2020-12-31"
        cube = file.createVariable("cube", "f4", ("time", "y", "x", "band"),
                                   chunksizes=(1, 2, 2, 3))
        for step in range(steps):
            time[step] = cube[step] = step + 1
