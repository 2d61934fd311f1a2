"""Writes images for the options that say how to read them: each is honoured or refused."""

from typing import Any, Optional

import h5py
import netCDF4
import numpy as np
import scipy.io
from osgeo import gdal, gdal_array

from expectations import expect, finish, start, write

gdal.UseExceptions()
RANDOM = np.random.default_rng(8)
CUBE = RANDOM.integers(1, 9000, (7, 6, 4)).astype("i2")
CLEAR = RANDOM.random((7, 6)) < 0.7
MASKED = np.where(CLEAR[:, :, None], CUBE, np.nan)
PLACE = [500000, 30, 0, 4200000, 0, -30]


def tiff(name: str, cube: Any, transform: Optional[list[int]] = None, *options: str) -> Any:
    source = gdal_array.OpenArray(np.ascontiguousarray(np.atleast_3d(cube).transpose(2, 0, 1)))
    image = gdal.GetDriverByName("GTiff").CreateCopy(name, source, options=list(options))
    if transform:
        image.SetGeoTransform(transform)
        image.SetProjection("EPSG:32611")
    return image


def rising(name: str, values: Any, axes: tuple[str, ...]) -> None:
    """Takes lines x samples x bands with north up, and stores it from south to north."""
    with netCDF4.Dataset(name, "w") as file:
        for axis, centres in (("y", 4199805 + 30 * np.arange(7)), ("x", 500015 + 30 * np.arange(6)),
                              ("band", np.array([450, 550, 650, 850]))):
            file.createDimension(axis, len(centres))
            coordinate = file.createVariable(axis, "f8", axis)
            coordinate[:] = centres
            coordinate.setncatts({"units": "nm"} if axis == "band" else
                                 {"standard_name": f"projection_{axis}_coordinate"})
        order = [("y", "x", "band").index(axis) for axis in axes]
        file.createVariable("r", "i2", axes)[:] = values[::-1].transpose(order)


def masks() -> None:
    rising("rising.nc", CUBE, ("band", "y", "x"))
    rising("turned.nc", CUBE, ("x", "y", "band"))
    rising("mask.nc", CLEAR, ("y", "x"))
    np.save("stored.npy", CLEAR[::-1])
    np.save("turned.npy", CLEAR[::-1].T)
    tiff("north-up.tif", CLEAR.astype("u1"), PLACE)
    tiff("south-up.tif", CLEAR[::-1].astype("u1"), [500000, 30, 0, 4199790, 0, 30])
    tiff("elsewhere.tif", CLEAR.astype("u1"), [500090, 30, 0, 4200000, 0, -30])
    expect("rising.nc", MASKED, mask="stored.npy", notices=["north is up", "reversed with it"],
           wavelengths=[450, 550, 650, 850])
    gdal.Translate("converted.tif", "rising.nc")
    expect("converted.tif", CUBE, wavelengths=[450, 550, 650, 850])
    expect("turned.nc", MASKED, mask="turned.npy", notices=["transposed with it"])
    np.save("square.npy", CUBE[:6].transpose(1, 0, 2))
    np.save("square-mask.npy", CLEAR[:6].T)
    expect("square.npy", MASKED[:6], axes="samples,lines,bands", mask="square-mask.npy",
           notices=["transposed with it"])
    for name in ("rising.nc", "turned.nc", "cube.tif"):
        for mask in ("mask.nc", "north-up.tif", "south-up.tif"):
            expect(name, MASKED, mask=mask)
        expect(name, mask="elsewhere.tif", refusal="another map grid")


def axes() -> None:
    for order in ("lines,samples,bands", "bands,lines,samples", "samples,bands,lines"):
        array = CUBE.transpose([("lines", "samples", "bands").index(a) for a in order.split(",")])
        for number, page in enumerate(array):
            tiff(order + ".tif", page, None, f"APPEND_SUBDATASET={number > 0}", "COMPRESS=LZW",
                 "BLOCKYSIZE=4")
        expect(order + ".tif", CUBE, axes=order, quiet=True)
    expect("bands,lines,samples.tif", CUBE, quiet=True)
    gdal.Translate("flat.img", "cube.tif", format="ENVI", creationOptions=["INTERLEAVE=BIL"])
    expect("flat.img", CUBE, axes="lines,bands,samples")
    expect("cube.tif", CUBE, axes="lines,samples,bands")
    for name in ("cube.tif", "flat.img"):
        expect(name, axes="samples,lines,bands", refusal="--axes samples,lines,bands cannot apply")
        expect(name, axes="lines,samples", refusal="does not fit")
        expect(name, variable="r", refusal="--variable cannot apply")
    write("headed.csv", "b1,b2,b3\n1,2,3\n4,5,6\n")
    expect("headed.csv", [[[1, 2, 3]], [[4, 5, 6]]], axes="pixels,bands")
    scipy.io.savemat("two.mat", {"cube": CUBE, "labels": CLEAR[:3]})
    with h5py.File("two.h5", "w") as file:
        file["cube"], file["labels"] = CUBE, CLEAR[:3].astype("u1")
    for name in ("two.mat", "two.h5"):
        expect(name, CUBE, axes="lines,samples,bands", notices=["the largest array"])


def stacks() -> None:
    numbers = (1, 2, 9, 10)
    for band, number in enumerate(numbers):
        tiff(f"B{number}.TIF", CUBE[:, :, band], PLACE)
        np.save(f"plane{number}.npy", CUBE[:, :, band])
        rising(f"layer{number}.nc", CUBE[:, :, band], ("x", "y"))
    expect("B*.TIF", CUBE, stack=[], transform=PLACE, notices=["B2.TIF, B9.TIF, B10.TIF"])
    expect("plane*.npy", CUBE, stack=[])
    expect("layer*.nc", CUBE, stack=[], transform=PLACE)
    expect("B1.TIF", CUBE, stack=["B10.TIF", "B2.TIF", "B9.TIF"])
    expect("B10.TIF", CUBE[:, :, ::-1], stack=["B9.TIF", "B2.TIF", "B1.TIF"])
    image = tiff("swir.tif", CUBE[:, :, 1:].astype("f4") / 8, PLACE)
    for band in range(3):
        image.GetRasterBand(band + 1).SetScale(8)
        image.GetRasterBand(band + 1).SetNoDataValue(CUBE[1, 1, 1] / 8)
    image = None
    expect("B1.TIF", np.where((CUBE == CUBE[1, 1, 1]) & (np.arange(4) > 0), np.nan, CUBE),
           stack=["swir.tif"])
    tiff("pan.tif", np.ones((14, 12), "i2"), PLACE)
    expect("B1.TIF", stack=["pan.tif"], refusal="14 lines x 12 samples")
    expect("B1.TIF", stack=["elsewhere.tif"], refusal="another map grid")
    expect("B1.TIF", stack=[], refusal="the only one")


def overrides() -> None:
    expect("cube.tif", CUBE * 1e-4, scale=1e-4, quiet=True)
    expect("cube.tif", scale=1e4, refusal="give 0.0001")
    expect("swir.tif", scale=1e-4, refusal="a scale of its own")
    expect("cube.tif", nodata=0.5, refusal="int16 values cannot be 0.5")
    centres, widths = [450.5, 550, 650, 1850], [8, 8, 9.5, 12]
    for number, (text, found) in enumerate((
            ("450.5\n550\n650\n1850", []),
            ("450,5\n550\n650\n1850\n", []),
            ("0,4505\n0,55\n0,65\n1,85\n", []),
            ("wavelength = {450.5, 550,\n 650, 1850}", []),
            ("# made in 2024\n1 450.5 8\n2 550 8\n3 650 9.5\n4 1850 12\n", widths),
            ("band;FWHM;Wellenlänge\nB1;8;450,5\nB2;8;550\nB3;9,5;650\nB4;12;1.850\n", widths),
            ('"","centre (µm)","fwhm (nm)"\n"1",.4505,8\n"2",.55,8\n"3",.65,9.5\n"4",1.85,12',
             widths),
            ("wavelength,soil\n450.5,8\n550,8\n650,9.5\n1850,12\n", []),
            ("wl\t450.5\t550\t650\t1850\nfwhm\t8\t8\t9.5\t12\n", widths))):
        write(f"listed-{number}.txt", text)
        expect("cube.tif", listed=f"listed-{number}.txt", wavelengths=centres, widths=found)
    write("alone.hdr", "ENVI\nwavelength = {450.5, 550, 650, 1850}\nfwhm = {8, 8, 9.5, 12}\n")
    expect("rising.nc", listed="alone.hdr", wavelengths=centres, widths=widths,
           notices=["in place of those of rising.nc"])
    expect("cube.tif", listed="rising.nc", wavelengths=[450, 550, 650, 850])
    for number, (text, refusal) in enumerate((
            ("450\n550\n650\n", "each of the image's 4 bands"),
            ("450 8\n550 8\n", "each of the image's 4 bands"),
            ("1\n2\n3\n4\n", "each of the image's 4 bands"),
            ("450,5\n550,5\n650,25\n850,5\n", "one number or two"))):
        write(f"wrong-{number}.txt", text)
        expect("cube.tif", listed=f"wrong-{number}.txt", refusal=refusal)


start()
tiff("cube.tif", CUBE, PLACE)
masks()
axes()
stacks()
overrides()
finish()
