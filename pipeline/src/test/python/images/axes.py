"""Writes arrays whose axes, byte order, bands or map are stated in unusual ways, or not at all."""

import itertools
import json
import os
from typing import Any

import h5py
import numpy as np
import scipy.io
import xarray as xr
import zarr
from osgeo import gdal, gdal_array

from expectations import expect, finish, start, write

gdal.UseExceptions()
RANDOM = np.random.default_rng(30)
CENTRES = np.linspace(400, 780, 20)
SPECTRA = 0.05 + 0.5 * np.exp(-((CENTRES - np.c_[[450, 560, 700]]) / 90) ** 2)
CUBE = (RANDOM.dirichlet([0.5] * 3, (14, 10)) @ SPECTRA
        + RANDOM.normal(0, 0.002, (14, 10, 20))).astype("f4")
NOISE = RANDOM.random((14, 10, 20)).astype("f4")
COUNTS = np.rint(CUBE * 10000).astype(float)


def pages(name: str, array: Any, description: str = "") -> None:
    for number, page in enumerate(array.reshape(-1, *array.shape[-2:])):
        source = gdal_array.OpenArray(np.ascontiguousarray(page))
        if description and number == 0:
            source.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", description)
        gdal.GetDriverByName("GTiff").CreateCopy(
            name, source, options=[f"APPEND_SUBDATASET={number > 0}", "COMPRESS=DEFLATE"])


def unnamed() -> None:
    for place, (label, cube) in itertools.product(range(3), [("cube", CUBE), ("noise", NOISE)]):
        array, stem = np.moveaxis(cube, 2, place), f"{label}-{place}"
        np.save(stem + ".npy", np.ascontiguousarray(array))
        np.save(stem + "-f.npy", np.asfortranarray(array))
        with h5py.File(stem + ".h5", "w") as file:
            file.create_dataset("a", data=array, chunks=(3, 4, 5), compression="gzip")
        zarr.save(stem + ".zarr", array)
        pages(stem + ".tif", array, json.dumps({"shape": array.shape}))
        for end in (".npy", "-f.npy", ".h5", ".zarr", ".tif"):
            if cube is CUBE:
                expect(stem + end, CUBE, notices=["by its shape and its values"])
            else:
                expect(stem + end, refusal="--axes")
    for place in range(3):
        array = np.moveaxis(CUBE, 2, place)
        scipy.io.savemat(f"cube-{place}.mat", {"a": array})
        expect(f"cube-{place}.mat", CUBE)
        pages(f"plain-{place}.tif", array)
        if place:
            expect(f"plain-{place}.tif", refusal="Give --axes " + (
                "lines,bands,samples" if place == 1 else "lines,samples,bands"))
    expect("plain-0.tif", CUBE, quiet=True)
    np.save("side-as-long.npy", CUBE[:, :, :14].transpose(2, 0, 1))
    expect("side-as-long.npy", CUBE[:, :, :14])
    np.save("tiled.npy", np.tile(RANDOM.dirichlet([0.5] * 3, (20, 30)) @ SPECTRA, (9, 9, 1)))
    expect("tiled.npy", shape=[180, 270, 20])
    pixels = CUBE.reshape(-1, 1, 20)
    for name, array in (("rows", pixels[:, 0]), ("columns", pixels[:, 0].T), ("strip", pixels)):
        np.save(name + ".npy", array)
        expect(name + ".npy", pixels)
    line, sample = np.indices((14, 10))
    share = 0.5 + 0.2 * np.sin(line / 4) + 0.25 * np.sin(sample / 3)
    smooth = share.reshape(-1, 1, 1) * SPECTRA[0] + (1 - share.reshape(-1, 1, 1)) * SPECTRA[1]
    np.save("smooth.npy", smooth[:, 0].T)
    expect("smooth.npy", smooth)
    np.save("few.npy", pixels[:6, 0])
    expect("few.npy", refusal="--axes pixels,bands")
    np.savetxt("few.csv", pixels[:6, 0], delimiter=",")
    expect("few.csv", refusal="--axes pixels,bands")
    np.savetxt("numbered.csv", np.c_[101:241, pixels[:, 0]], delimiter=",")
    expect("numbered.csv", refusal="'wavelength' or 'id'")


def stated() -> None:
    for name, array, places in (("line", NOISE[0], NOISE[0][:, None]), ("map", NOISE, NOISE)):
        with h5py.File(name + ".hspy", "w") as file:
            file["Experiments/a b/data"] = array
            for axis in range(array.ndim):
                signal = axis == array.ndim - 1
                file.create_group(f"Experiments/a b/axis-{axis}").attrs.update(
                    name="Wavelength" if signal else "distance", navigate=not signal,
                    offset=400.0, scale=20.0, size=array.shape[axis], units="nm")
        expect(name + ".hspy", places, wavelengths=CENTRES, quiet=True)
    with h5py.File("stack.hspy", "w") as file:
        file["Experiments/s/data"] = NOISE.transpose(2, 0, 1)
        for axis in range(3):
            file.create_group(f"Experiments/s/axis-{axis}").attrs.update(
                name="", navigate=axis == 0, units="µm" if axis else "keV")
        file["Experiments/s/axis-0/axis"] = np.geomspace(1, 2, 20)
    expect("stack.hspy", NOISE, wavelengths=np.geomspace(1000, 2000, 20))
    with h5py.File("labelled.h5", "w") as file:
        file["a"] = NOISE.transpose(1, 2, 0)
        for dimension, label in zip(file["a"].dims, ("x", "band", "y")):
            dimension.label = label
    expect("labelled.h5", NOISE, quiet=True)
    with h5py.File("nexus.nxs", "w") as file:
        file["entry/data/counts"], file["entry/data/e"] = NOISE.transpose(2, 0, 1), CENTRES
        file["entry/data"].attrs["axes"] = ["e", "y", "x"]
        file["entry/data/e"].attrs["units"] = "nm"
    expect("nexus.nxs", NOISE, wavelengths=CENTRES)
    pages("lettered.tif", NOISE, '{"shape": [14, 10, 20], "axes": "YXC"}')
    expect("lettered.tif", NOISE, quiet=True)
    series = np.stack([NOISE.transpose(2, 0, 1)] * 2)
    pages("series.tif", series, '{"shape": [2, 20, 14, 10], "axes": "TCYX"}')
    expect("series.tif", refusal="it holds 2 images")
    for name, description in (("four", '{"shape": [2, 20, 14, 10]}'),
                              ("slices", "ImageJ=1.53\nimages=40\nslices=20\nframes=2\n")):
        pages(name + ".tif", series, description)
        expect(name + ".tif", refusal="--axes time,bands,lines,samples")
        expect(name + ".tif", axes="time,bands,lines,samples", refusal="it holds 2 images")
        expect(name + ".tif", axes="bands,time,lines,samples", refusal="it holds 20 images")


def ome(channel: str, planes: str = "") -> str:
    channels = "".join(f"<Channel {channel.format(nm=nm, um=nm / 1000)}/>" for nm in CENTRES)
    return ('<OME><Image><Pixels DimensionOrder="XYCZT" SizeC="20" SizeZ="1" SizeT="1">'
            f"{channels}{planes}</Pixels></Image></OME>")


def channels() -> None:
    planes = NOISE.transpose(2, 0, 1)
    for number, channel in enumerate((
            'ExcitationWavelength="405" EmissionWavelength="{nm}"',
            "EmissionWavelengthUnit='µm' EmissionWavelength='{um}'",
            'ExcitationWavelength="{nm}" EmissionWavelength="800"', 'Name="{nm} nm"')):
        pages(f"{number}.ome.tif", planes, ome(channel))
        expect(f"{number}.ome.tif", NOISE, wavelengths=CENTRES)
    listed = "".join(f'<TiffData IFD="{19 - c}" FirstC="{c}" PlaneCount="1"/>' for c in range(20))
    pages("listed.ome.tif", planes[::-1], ome("", listed))
    expect("listed.ome.tif", NOISE, wavelengths=[])
    for name, path in (("labels.zarr", ""), ("converted.zarr", "0")):
        group = zarr.open_group(name, "w", path=path)
        group["0"] = planes
        group.attrs["multiscales"] = [{"axes": list("cyx"), "datasets": [{"path": "0"}]}]
        group.attrs["omero"] = {
            "channels": [{"label": "dye" if path else f"{nm:.0f} nm"} for nm in CENTRES]}
        expect(name, NOISE, wavelengths=CENTRES)
    os.mkdir("converted.zarr/OME")
    write("converted.zarr/OME/METADATA.ome.xml", ome('EmissionWavelength="{nm}"'))
    for unit, factor in (("Angstrom", 10), ("Å", 10), ("m", 1e-9), ("pm", 1000), ("microns", 1e-3)):
        for dim in ("wavelength", "band"):
            name = f"{dim}-{factor}-{len(unit)}.nc"
            xr.DataArray(NOISE, {"wavelength": (dim, CENTRES * factor, {"units": unit})},
                         ("y", "x", dim), "a", {"wavelength": CENTRES[::-1]}).to_netcdf(name)
            expect(name, wavelengths=CENTRES)


def flat(name: str, values: Any, lines: str, before: bytes = b"", after: bytes = b"") -> None:
    with open(name, "wb") as file:
        file.write(before + values.tobytes() + after)
    kind = {"i2": 2, "u2": 12, "f4": 4, "f8": 5}[values.dtype.str[1:]]
    write(name + ".hdr", f"ENVI\nsamples = 10\nlines = 14\nbands = 20\ndata type = {kind}\n{lines}")


def headers() -> None:
    for name in ("silent.raw", "silent.bil"):
        flat(name, CUBE.transpose(0, 2, 1), "byte order = 0")
        expect(name, CUBE, axes="lines,bands,samples")
    expect("silent.raw", refusal="lines,bands,samples for bil")
    expect("silent.bil", CUBE, quiet=True)
    filled = np.where(np.arange(14)[:, None, None] < 9, -9999, COUNTS)
    for order, (number, (kind, values)) in itertools.product("<>", enumerate((
            ("i2", COUNTS), ("i2", filled), ("u2", abs(COUNTS) // 32), ("f4", CUBE), ("f4", COUNTS),
            ("f8", CUBE)))):
        name = f"order-{number}-{order == '<'}.img"
        flat(name, values.astype(order + kind), "interleave = bip")
        expect(name, values, quiet=True)
    flat("wild.img", (NOISE * 65535).astype("u2"), "interleave = bip")
    expect("wild.img", refusal="'byte order = 0'")
    for name, extra in (("headed", {"before": bytes(128)}), ("padded", {"after": bytes(64)}),
                        ("longer", {"after": CUBE[:3].tobytes()})):
        flat(name + ".img", CUBE, "interleave = bip\nbyte order = 0", **extra)
    expect("headed.img", refusal="the other 128 bytes")
    expect("padded.img", CUBE, quiet=True)
    expect("longer.img", CUBE, quiet=True)


def holes() -> None:
    for name, values in (("dense", COUNTS.copy()), ("sparse", RANDOM.poisson(CUBE) * 1.0)):
        values[:7, :5, 3] = 0
        zarr.array(values, store=name + ".zarr", chunks=(7, 5, 1), write_empty_chunks=False)
        expect(name + ".zarr", values if name == "sparse" else np.where(values, values, np.nan),
               axes="lines,samples,bands", notices=["chunk file"])


def save(name: str, array: Any, values: Any = None, **facts: Any) -> None:
    array.to_netcdf(name + ".nc")
    array.to_dataset().to_zarr(name + ".zarr")
    for end in (".nc", ".zarr"):
        expect(name + end, values, **facts)


def grids() -> None:
    corners = xr.DataArray(
        NOISE, {"x": 500000 + 10.0 * np.arange(10), "y": 4200000 - 10.0 * np.arange(14),
                "epsg": 32611}, ("y", "x", "band"), "a",
        {"crs": "epsg:32611", "transform": [10, 0, 500000, 0, -10, 4200000, 0, 0, 1]})
    centres = corners.assign_coords(x=corners.x + 5, y=corners.y - 5)
    other = centres.drop_vars("epsg")
    other.attrs = {"proj:code": "EPSG:32611", "spatial:transform": corners.transform[:6]}
    bare = corners.copy()
    bare.attrs = {}
    for name, array in (("corners", corners), ("centres", centres), ("other", other),
                        ("bare", bare)):
        save(name + "-cut", array[3:, 2:].sortby("y"), NOISE[3:, 2:], epsg=32611,
             transform=[500020, 10, 0, 4199970, 0, -10])
    for name, array, size in (("corners", corners, 2), ("corners", corners, 3), ("other", other, 2),
                              ("centres", centres, 3)):
        merged = array.coarsen(x=size, y=size, boundary="trim").mean(keep_attrs=True)
        save(f"{name}-{size}", merged, transform=[500000, 10 * size, 0, 4200000, 0, -10 * size])
    named = xr.DataArray(NOISE[..., :3], {"band": [1, 2, 3]}, ("y", "x", "band"), "a",
                         {"long_name": ["450 nm", "550 nm", "650 nm"]})
    save("chosen", named.sel(band=[3, 1]), wavelengths=[650, 450])
    save("reordered", named.sel(band=[3, 1, 2]), refusal="whether the attribute long_name was")


def baselines() -> None:
    dark, bright = np.rint(COUNTS / 2 + 100), COUNTS + 1000
    for name, values, baseline, more, truth in (
            ("old", dark, "03.01", {}, dark / 1e4),
            ("new", dark + 1000, "05.00", {}, dark / 1e4),
            ("harmonized", dark, "05.00", {}, dark / 1e4),
            ("applied", bright, "05.00", {"earthsearch:boa_offset_applied": True}, bright / 1e4),
            ("rescaled", dark / 1e4, "05.00", {}, dark / 1e4),
            ("divided", dark / 1e4 + 0.1, "05.00", {}, None),
            ("between", dark + 400, "05.00", {}, None)):
        array = xr.DataArray(values, {"s2:processing_baseline": baseline},
                             ("y", "x", "band"), "a").assign_coords(more)
        save(name, array, truth, **({"refusal": "--offset -0.1"} if truth is None else {}))


start()
unnamed()
stated()
channels()
headers()
holes()
grids()
baselines()
finish()
