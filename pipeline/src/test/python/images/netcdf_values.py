"""Writes netCDF variables with random missing and packed data, with what netCDF4 reads."""

from typing import Any

import netCDF4
import numpy as np

from expectations import expect, finish, start

RANDOM = np.random.default_rng(5)


def sometimes() -> bool:
    return bool(RANDOM.random() < 0.4)


def random_variable(name: str, shape: tuple[int, ...]) -> Any:
    kind = np.dtype(RANDOM.choice(["i1", "u1", "i2", "u2", "i4", "f4", "f8"]))
    unsigned = kind.kind == "i" and sometimes()
    pool = np.array([0, 1, 5, 20, 60, 90, 100, 120, -3, -100, -1]).astype("i8").astype(kind)
    pool = np.append(pool, np.array(netCDF4.default_fillvals[kind.str[1:]], kind))
    ordered = np.sort(pool.view(f"u{kind.itemsize}") if unsigned else pool).view(kind)
    with netCDF4.Dataset(name, "w") as file:
        names = ("line", "sample", "band")[:len(shape)]
        for axis, length in zip(names, shape):
            file.createDimension(axis, None if axis == "line" and sometimes() else length)
        fill = RANDOM.choice(pool) if sometimes() else False if sometimes() else None
        variable = file.createVariable("r", kind, names, fill_value=fill, zlib=sometimes(),
                                       fletcher32=sometimes())
        variable.set_auto_maskandscale(False)
        variable[:] = RANDOM.choice(pool, shape)
        if unsigned:
            variable.setncattr("_Unsigned", "true")
        if sometimes():
            variable.missing_value = RANDOM.choice(pool, RANDOM.integers(1, 3))
        if sometimes():
            variable.valid_range = ordered[[1, -3]]
        if sometimes():
            variable.valid_min = ordered[2]
        if sometimes():
            variable.valid_max = ordered[-2]
        if sometimes():
            variable.scale_factor = RANDOM.choice([1 / 256, -2.0])
        if sometimes():
            variable.add_offset = 0.25
    with netCDF4.Dataset(name) as file:
        return file["r"][:]


def cube(name: str, kind: str, stored: Any, **attributes: Any) -> None:
    with netCDF4.Dataset(name, "w") as file:
        for axis, length in zip(("line", "sample", "band"), stored.shape):
            file.createDimension(axis, length)
        variable = file.createVariable("r", kind, tuple(file.dimensions))
        variable[:] = stored
        variable.setncatts(attributes)


def beyond_netcdf4() -> None:
    stored = np.arange(24).reshape(2, 3, 4) * 500
    cube("unpacked-range.nc", "i2", stored, scale_factor=1e-4, valid_range=[0.0, 1.0])
    expect("unpacked-range.nc", np.where(stored > 10000, np.nan, stored * 1e-4),
           notices=["bound the unpacked values"])
    cube("real-range.nc", "i2", stored, scale_factor=1e-4, valid_range=[0.0, 10000.0])
    expect("real-range.nc", np.where(stored > 10000, np.nan, stored * 1e-4))
    cube("text.nc", "i2", stored, scale_factor="0.0001", nodata="500")
    expect("text.nc", np.where(stored == 500, np.nan, stored * 1e-4))
    cube("three-scales.nc", "i2", stored, scale_factor=[1.0, 2.0, 3.0])
    expect("three-scales.nc", refusal="one for each band")
    cube("own.nc", "i2", stored, missing_value=np.int16(500), valid_max=np.int16(10000))
    expect("own.nc", np.where((stored == 0) | (stored > 10000), np.nan, stored), nodata=0)
    expect("own.nc", stored, nodata="NaN")


def band_coordinates() -> None:
    """Without a unit, they are wavelengths unless they count the bands."""
    stored = np.arange(24.0).reshape(2, 3, 4)
    for number, (places, nanometres) in enumerate((
            ([450, 550, 650, 850], [450, 550, 650, 850]), ([1, 2, 3, 4], []),
            ([0.5, 0.75, 1.5, 2.25], [500, 750, 1500, 2250]), ([301, 302, 303, 304], []))):
        cube(f"coordinate-{number}.nc", "f4", stored)
        with netCDF4.Dataset(f"coordinate-{number}.nc", "a") as file:
            file.createVariable("band", "f4", ("band",))[:] = places
        expect(f"coordinate-{number}.nc", stored, wavelengths=nanometres,
               notices=["for wavelengths"] if nanometres else [])


start()
band_coordinates()
for trial in range(150):
    expect(f"random-{trial}.nc", random_variable(f"random-{trial}.nc", (4, 5, 3)))
for trial in range(20):
    spectra = random_variable(f"library-{trial}.nc", (3, 40))
    if spectra.count(axis=1).all():
        expect(f"library-{trial}.nc", spectra[:, :, None], library=True)
beyond_netcdf4()
finish()
