"""Writes one mixture under cloud, with quality layers and scales in the ways that users have them.

Pixels 0 and 1 are cloud. Pixel 2 has a second defect where a product has a layer for that.
"""

import shutil
import sys
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import numpy as np
import xarray as xr
from osgeo import gdal, gdal_array

gdal.UseExceptions()
OUT = Path(sys.argv[1])
SHAPE = (6, 5)
OLI = {f"SR_B{n}": nm for n, nm in enumerate((443, 482, 561, 655, 865, 1609, 2201), 1)}
MSI = {"B02": 492, "B03": 560, "B04": 665, "B05": 704, "B08": 833, "B8A": 865, "B11": 1614,
       "B12": 2202}
DOVE = {"coastal_blue": 443, "blue": 490, "green_i": 531, "green": 565, "yellow": 610, "red": 665,
        "rededge": 705, "nir": 865}
PLAIN = {f"{nm} nm": nm for nm in OLI.values()}
TRUTH = np.random.default_rng(2).dirichlet(np.full(3, 0.4), 30)
LANDSAT = "LC08_L2SP_001001_20200101_20200823_02_T1"
TILE = "T11SNC_20240101T180000"


def spectra(nm: Any) -> Any:
    x = np.asarray(nm) / 1000
    return np.array([0.02 + 0.15 * x, 0.5 * np.exp(-((x - 1) / 0.2) ** 2) + 0.02, 0.6 - 0.22 * x])


def cube(bands: dict[str, int], cloud: bool = True) -> Any:
    pixels = TRUTH @ spectra(list(bands.values()))
    if cloud:
        pixels[:2] = 0.8
    return pixels.T.reshape(-1, *SHAPE)


def landsat(cloud: bool = True) -> Any:
    return np.rint((cube(OLI, cloud) + 0.2) / 2.75e-5).astype("u2")


def counts(bands: dict[str, int], added: int = 0, cloud: bool = True) -> Any:
    return np.rint(cube(bands, cloud) * 10000 + added).astype("u2")


def layer(clear: int, *first: int, kind: str = "u1") -> Any:
    return np.array([*first, *[clear] * (30 - len(first))], kind).reshape(SHAPE)


QA = layer(21824, 22280, 23888, 21952, kind="u2")
SCL = layer(4, 9, 3, 6, 11)


def path(name: str) -> Path:
    (OUT / name).parent.mkdir(parents=True, exist_ok=True)
    return OUT / name


def tiff(name: str, planes: Any, names: Any = (), left: int = 500000, size: int = 30) -> Any:
    image = gdal_array.SaveArray(np.ascontiguousarray(planes), str(path(name)))
    image.SetProjection("EPSG:32611")
    image.SetGeoTransform((left, size, 0, 4200000, 0, -size))
    for number, text in enumerate(names, 1):
        image.GetRasterBand(number).SetDescription(text)
    return image


def files(pattern: str, names: Any, planes: Any) -> None:
    for name, plane in zip(names, planes):
        tiff(pattern.format(name), plane)


def beside() -> None:
    files(f"lower/{LANDSAT}_{{}}_clip.tif".lower(), [*map(str.lower, OLI), "qa_pixel", "qa_radsat"],
          [*landsat(), QA, layer(0, 0, 0, 8, kind="u2")])
    for day in ("0101", "0117"):
        name = LANDSAT.replace("0101_", day + "_")
        tiff(f"dates/{name}_stack.tif", landsat(), OLI)
        tiff(f"dates/{name}_QA_PIXEL.TIF", QA if day == "0101" else np.where(SCL == 6, 22280, QA))
    tiff(f"cut/{LANDSAT}_field.tif", landsat(), OLI)
    tiff(f"cut/{LANDSAT}_QA_PIXEL.TIF", np.pad(QA, ((0, 1), (2, 3)), constant_values=22280),
         left=499940)
    files("appeears/HLSL30.020_{}_doy2020001_aid0001.tif",
          [*(name[3:] for name in OLI), "Fmask"], [*cube(OLI), layer(64, 66, 72, 96)])
    tiff("appeears/HLSL30.020_Fmask_doy2020017_aid0001.tif", layer(66))
    aliases = "BLUE GREEN RED RED-EDGE1 NIR-Broad NIR1 SWIR1 SWIR2 FMASK".split()
    files("super/HLS.S30.T11SKC.2023186T183421.v2.0.{}.subset.tif", aliases,
          [*counts(MSI).astype("i2"), layer(0, 2, 2)])
    for name, flags in (("field", SCL), ("field_june", layer(9)), ("tile_1", layer(9))):
        tiff(f"fields/{name}.tif", cube(PLAIN), PLAIN)
        tiff(f"fields/{name.replace('field', 'field_scl').replace('_1', '_1_SCL')}.tif", flags)
    for name in ("field_2021", "tile_1_2", "scl_airport"):
        tiff(f"fields/{name}.tif", cube(PLAIN, False), PLAIN)
    for folder, images, flags, values in (
            ("alone", ["site_clip"], "site_QA_PIXEL", QA),
            ("rivals", ["site_june", "site_july"], "site_QA_PIXEL", QA),
            ("classes", ["site"], "site_fmask", layer(0, 4, 4)),
            ("tile", ["S2B_MSIL2A_20240101T180000_N0510_R041_T11SNC"], TILE + "_SCL_20m", SCL)):
        tiff(f"{folder}/{flags}.tif", values)
        for name in images:
            tiff(f"{folder}/{name}.tif", cube(PLAIN), PLAIN)
    tiff("coarse/scene.tif", cube(PLAIN), PLAIN)
    tiff("coarse/scene_SCL.tif", SCL[::2, ::2], size=60, left=500030)
    tiff("fine/scene.tif", cube(PLAIN), PLAIN)
    # One flagged quarter of a pixel is enough.
    quarters = np.full((12, 10), 4, SCL.dtype)
    quarters[1::2, 1::2] = SCL
    tiff("fine/scene_SCL.tif", quarters, size=15)


def inside() -> None:
    tiff("band.tif", np.array([*landsat(), QA]), [*OLI, "qa_pixel"])
    tiff("scaled-qa.tif", np.array([*landsat(), QA]) * 2.75e-5 - 0.2, [*OLI, "QA_PIXEL"])
    for name, flags in (("cloudy", layer(0, 1, 1)), ("cloudless", layer(0))):
        tiff(f"{name}.tif", np.array([*cube(PLAIN, flags.any()), flags]), [*PLAIN, "cloud_mask"])
    axes = ("time", "y", "x")
    cubes = xr.Dataset({name: (axes, [plane] * 2) for name, plane in zip(MSI, cube(MSI))},
                       {"time": np.array(["2021-03-01", "2021-04-01"], "M8[ns]")})
    cubes["scl"] = (axes, [layer(9, 4), SCL])
    cubes.to_netcdf(path("cube.nc"))
    cubes.to_zarr(path("cube.zarr"))
    colours = "coastal blue green red nir08 swir16 swir22 qa_pixel".split()
    xr.Dataset({name: (axes[1:], plane) for name, plane in zip(colours, [*landsat(), QA])}
               ).to_netcdf(path("odc.nc"))


def masks() -> None:
    tiff("masks/scene.tif", cube(PLAIN), PLAIN)
    for name, flags in (("keep", layer(1, 0, 0)), ("bytes", layer(255, 0, 0)),
                        ("cloud_free", layer(1, 0, 0)), ("from_SCL", layer(1, 0, 0)),
                        ("Clouds", layer(0, 1, 1)), ("three", layer(0, 1, 255)),
                        ("other_fmask", layer(1, 2, 3)), ("two", [layer(7), layer(0, 5, 5)])):
        tiff(f"masks/{name}.tif", np.array(flags))
    xr.Dataset({"a": (("y", "x"), layer(1)), "usable": (("y", "x"), layer(1, 0, 0))}
               ).to_netcdf(path("masks/variables.nc"))
    late = np.ones((200, 100), "u1")
    late[0, 0] = 2
    tiff("masks/late.tif", late)
    tiff("masks/large.tif", np.tile(cube(PLAIN), (1, 40, 20))[:, :200], PLAIN)


def providers() -> None:
    force = tiff("force/20210614_LEVEL2_SEN2A_BOA.tif", counts(MSI).astype("i2"))
    for number, nm in enumerate(MSI.values(), 1):
        force.GetRasterBand(number).SetMetadata(
            {"Scale": "10000", "Wavelength": str(nm / 1000), "Wavelength_unit": "micrometers"},
            "FORCE")
    tiff("force/20210614_LEVEL2_SEN2A_QAI.tif", layer(0, 4, 8, 32, kind="i2"))
    tiff("force/20210614_LEVEL2_SEN2A_DST.tif", layer(9, kind="i2"))
    stem = "planet/20230701_180000_00_0000_3B_"
    tiff(stem + "AnalyticMS_SR_8b_harmonized_clip.tif", counts(DOVE), DOVE)
    tiff(stem + "udm2_clip.tif", np.array([layer(1, 0, 0), *[layer(0)] * 4, layer(0, 1, 1),
                                           layer(95), layer(0)]))
    rows = "".join(f"<bandID><wavelengthCenterOfBand>{nm}</wavelengthCenterOfBand><GainOfBand>1e-4"
                   "</GainOfBand><OffsetOfBand>0</OffsetOfBand></bandID>" for nm in OLI.values())
    layers = {"CLOUD": layer(0, 1), "CIRRUS": layer(0, 0, 3), "SNOW": layer(1)}
    for folder, present in (("enmap", layers), ("enmap-half", ["CLOUD"])):
        stem = f"{folder}/ENMAP01-____L2A-DT0000001234_001-"
        tiff(stem + "SPECTRAL_IMAGE_COG.tif", counts(OLI).astype("f4"))
        files(stem + "QL_QUALITY_{}_COG.tif", present, layers.values())
        names = "".join(f"<name>x-QL_QUALITY_{name}.TIF</name>" for name in layers)
        path(stem + "METADATA.XML").write_text(
            f"<r>{names}<bandCharacterisation>{rows}</bandCharacterisation></r>")
    tiff("desis/DESIS-HSI-L2A-DT01-SPECTRAL_IMAGE.tif", counts(PLAIN).astype("i2"), PLAIN)
    tiff("desis/DESIS-HSI-L2A-DT01-QL_QUALITY-2.tif",
         np.array([layer(0, 1), layer(1), *[layer(0)] * 3, layer(0, 0, 1), *[layer(0)] * 4]))


def hdf() -> None:
    labels = ["Cloud flag", "Cirrus flag", "Water flag", "Aggregate Flag"]
    flags = [layer(0, 1), layer(0, 0, 1), layer(0, 0, 0, 1), layer(0, 1, 1, 1)]
    for name, variable, planes in (("RFL_001", "reflectance", cube(OLI)),
                                   ("RFLUNCERT_001", "reflectance_uncertainty", cube(OLI)),
                                   ("MASK_002", "mask", np.array(flags))):
        with netCDF4.Dataset(path(f"emit/EMIT_L2A_{name}_20220810T034103_001.nc"), "w") as file:
            for axis, length in zip(("downtrack", "crosstrack", "bands"), (*SHAPE, len(planes))):
                file.createDimension(axis, length)
            file.createVariable(variable, "f4", tuple(file.dimensions))[:] = np.dstack(planes)
            group = file.createGroup("sensor_band_parameters")
            if variable == "mask":
                group.createVariable("mask_bands", str, "bands")[:] = np.array(labels, object)
            else:
                group.createVariable("wavelengths", "f4", "bands")[:] = list(OLI.values())
    for name, copy in (("RFL_001", "RFL"), ("MASK_002", "MASK_clip")):
        shutil.copy(path(f"emit/EMIT_L2A_{name}_20220810T034103_001.nc"), path(f"site_{copy}.nc"))
    with h5py.File(path("tanager.h5"), "w") as file:
        fields = file.create_group("HDFEOS/SWATHS/HYP/Data Fields")
        fields["surface_reflectance"] = cube(OLI)
        fields["surface_reflectance"].attrs["wavelengths"] = list(OLI.values())
        fields["beta_cloud_mask"], fields["beta_cirrus_mask"] = layer(0, 1), layer(0, 0, 1)
    for level, matrix in (("L2C", "L2_ERR"), ("L1", "SAT_ERR")):
        with h5py.File(path(f"prisma-{level}.he5"), "w") as file:
            fields = file.create_group(f"HDFEOS/SWATHS/PRS_{level}_HCO/Data Fields")
            for part, bands in (("Vnir", [4, 3, 2, 1, 0]), ("Swir", [6, 5])):
                errors = np.zeros((6, len(bands), 5), "u1")
                if level == "L1":
                    errors[0, 0, 2:4] = 2, 3
                else:
                    errors[0, 1, :3] = (1, 0, 2) if part == "Vnir" else (0, 3, 0)
                fields[part.upper() + "_Cube"] = counts(OLI)[bands].transpose(1, 0, 2)
                fields[f"{part.upper()}_PIXEL_{matrix}_MATRIX"] = errors
                file.attrs.update({f"List_Cw_{part}": np.take(list(OLI.values()), bands),
                                   f"L2Scale{part}Min": 0, f"L2Scale{part}Max": 6.5535,
                                   f"ScaleFactor_{part}": 10000, f"Offset_{part}": 0})
            if level == "L1":
                fields["Cloud_Mask"] = layer(0, 1, 1)


def downloads() -> None:
    listed = "".join(f'FILE_NAME = "{LANDSAT}_{name}.TIF"\n' for name in (*OLI, "QA_PIXEL"))
    numbers = "".join(f"REFLECTANCE_MULT_BAND_{n} = 2.75e-5\nREFLECTANCE_ADD_BAND_{n} = -0.2\n"
                      for n in range(1, 8))
    for folder, lost in (("no-band", "SR_B5"), ("no-layer", "QA_PIXEL")):
        files(f"{folder}/{LANDSAT}_{{}}.TIF", [*OLI, "QA_PIXEL"], [*landsat(False), QA])
        path(f"{folder}/{LANDSAT}_{lost}.TIF").unlink()
        path(f"{folder}/{LANDSAT}_MTL.txt").write_text(
            f"{listed}GROUP = LEVEL2_SURFACE_REFLECTANCE_PARAMETERS\n{numbers}")
    for folder, lost in (("whole", ""), ("half", "B11"), ("harmonized", "")):
        planes = counts(MSI, 0 if folder == "harmonized" else 1000)
        planes[3, 0, 2] = 65535
        names = [name for name in (*MSI, "SCL") if name != lost]
        files(f"{folder}/{TILE}_{{}}_20m.tif", names, [*planes[:len(names) - 1], SCL])
        path(f"{folder}/MTD_MSIL2A.xml").write_text(
            "<n><BOA_QUANTIFICATION_VALUE>10000</BOA_QUANTIFICATION_VALUE>"
            + "".join(f"<IMAGE_FILE>R/{TILE}_{name}</IMAGE_FILE>"
                      for name in (*(f"{band}_20m" for band in (*MSI, "SCL")), "B09_60m"))
            + "<BOA_ADD_OFFSET_VALUES_LIST>"
            + "".join(f'<BOA_ADD_OFFSET band_id="{n}">-1000</BOA_ADD_OFFSET>' for n in range(13))
            + "</BOA_ADD_OFFSET_VALUES_LIST><Special_Values><SPECIAL_VALUE_TEXT>SATURATED"
            "</SPECIAL_VALUE_TEXT><SPECIAL_VALUE_INDEX>65535</SPECIAL_VALUE_INDEX></Special_Values>"
            '<Spectral_Information physicalBand="B12"><CENTRAL>2185.7</CENTRAL>'
            "</Spectral_Information></n>")


def scales() -> None:
    late = "S2B_MSIL2A_20240101T180000_N0510_R041_T11SNC"
    for name, planes, bands in (
            ("export", landsat(False), OLI),
            ("floats", landsat(False).astype("f4"), OLI),
            ("reflectance", cube(OLI, False), OLI),
            ("no-offset", landsat(False) * 2.75e-5, OLI),
            ("rescaled", counts(OLI, 0, False), OLI),
            (LANDSAT, landsat(False), ()),
            (LANDSAT.replace("L2SP", "L1TP"), landsat(False), [name[3:] for name in OLI]),
            ("esa", counts(MSI, 1000, False), MSI),
            ("harmonized", counts(MSI, 0, False), MSI),
            (late, counts(MSI, 1000, False), MSI),
            (late + "_divided", cube(MSI, False) + 0.1, MSI),
            (late.replace("N0510", "N0300"), counts(MSI, 0, False), MSI)):
        tiff(f"scales/{name}.tif", planes, bands)
    image = tiff("scales/driver.tif", np.array([*counts(MSI, 1000), SCL]),
                 [*MSI, "SCL, Scene Classification"])
    image.SetMetadata({"BOA_QUANTIFICATION_VALUE": "10000", "SPECIAL_VALUE_NODATA": "0"})
    for number, nm in enumerate(MSI.values(), 1):
        image.GetRasterBand(number).SetMetadata({"BOA_ADD_OFFSET": "-1000", "WAVELENGTH": str(nm)})
    stale = tiff("scales/stale.tif", counts(MSI, 0, False), MSI)
    stale.SetMetadata({"BOA_QUANTIFICATION_VALUE": "10000", "PROCESSING_BASELINE": "05.00"})
    files("renamed/site_{}.tif", OLI, landsat(False))
    tiff("units/a.tif", counts(PLAIN)[:4], list(PLAIN)[:4])
    tiff("units/b.tif", cube(PLAIN)[4:].astype("f4"), list(PLAIN)[4:])
    files("old/LT50010021990200XXX00_B{}.TIF", range(1, 8), (landsat(False) // 200).astype("u1"))
    path("old/LT50010021990200XXX00_MTL.txt").write_text("GROUP = L1_METADATA_FILE\n")
    tm = [name for name in OLI if name != "SR_B6"]
    tiff("scales/tm.tif", cube(OLI, False)[1:], tm)
    table("oli.csv", "band", OLI, spectra(list(OLI.values())))
    table("tm.csv", "band", tm, spectra(list(OLI.values())[1:]))


def exports() -> None:
    """Bands under longer names, flags of no provider, and metadata that does not fit."""
    tiff("exports/median.tif", landsat(False).astype("f4"), [f"{name}_median" for name in OLI])
    tiff("exports/bands.tif", np.array([*landsat(), QA, QA]),
         [f"LC08_001001_20200101_{name}" for name in (*OLI, "ST_B10", "QA_PIXEL")])
    tiff("exports/mean.tif", counts(MSI, 1000, False), [f"{name}_mean" for name in MSI])
    colours = {"blue": 482, "green": 561, "nir": 865, "red": 655, "swir_1": 1609, "swir_2": 2201}
    xr.Dataset({f"nbart_{name}": (("y", "x"), plane) for name, plane in
                zip(colours, cube(colours, False))}).to_netcdf(path("exports/colours.nc"))
    table("exports/six.csv", "wavelength", sorted(colours.values()),
          spectra(sorted(colours.values())))
    for name in ("mask", "cloud_probability", "state_1km", "l2_flags"):
        tiff(f"exports/with-{name}.tif", np.array([*cube(PLAIN), layer(0, 90, 90)]), [*PLAIN, name])
    for day, flags in (("20210401", layer(0, 1, 1)), ("20210501", layer(0, 1, 1, 1))):
        tiff(f"own/site_{day}.tif", cube(PLAIN), PLAIN)
        tiff(f"own/site_{day}_CloudMask.tif", flags)
    files("theia/site_20210401_{}.tif", [*MSI, "CLM_R1"], [*cube(MSI), layer(0, 3, 3)])
    files("small/hls.s30.t11skc.2023186t183421.v2.0.{}.tif", [*map(str.lower, MSI), "fmask"],
          [*counts(MSI).astype("i2"), layer(0, 2, 2)])
    tiff("exports/averaged.tif", np.array([*cube(OLI, False), 21824 + np.arange(30).reshape(SHAPE)
                                           * 128 / 29]), [*OLI, "QA_PIXEL"])
    tiff("unrelated/site.tif", cube(PLAIN, False), PLAIN)
    files("unrelated/{}.tif", ["mask", "qa", "site_mask", "cloud_mask"], [SCL] * 4)
    packing = {"scale_factor": "2.75e-5", "add_offset": "-0.2"}
    tiff("exports/packed.tif", landsat(False), PLAIN).SetMetadata(packing)
    tiff("exports/unpacked.tif", cube(PLAIN, False), PLAIN).SetMetadata(packing)
    tiff("exports/short.tif", cube(PLAIN, False)).SetMetadata({"wavelength": "{443, 482}"})
    tiff("exports/bbl.tif", cube(PLAIN, False), PLAIN).SetMetadata({"bbl": "{1, 0, 1}"})
    table("exports/seven.csv", "wavelength", OLI.values(), spectra(list(OLI.values())))
    path("exports/seven.txt").write_text("\n".join(map(str, OLI.values())))
    tiff("exports/retyped.tif", counts(PLAIN, 0, False).astype("f4"), PLAIN)
    path("exports/retyped.hdr").write_text(
        "ENVI\nsamples = 5\nlines = 6\nbands = 7\ndata type = 12\n"
        "reflectance scale factor = 10000\n")
    table("exports/stored.csv", "band", OLI, (spectra(list(OLI.values())) + 0.2) / 2.75e-5)


def table(name: str, label: str, axis: Any, rows: Any) -> None:
    path(name).write_text(f"{label},a,b,c\n" + "".join(
        ",".join(map(str, row)) + "\n" for row in zip(axis, *rows)))


GRID = np.union1d(np.arange(400, 2500, 5), [*OLI.values(), *MSI.values()])
table("library.csv", "wavelength", GRID, spectra(GRID))
table("truth.csv", "pixel", range(30), TRUTH.T)
for write in (beside, inside, masks, providers, hdf, downloads, scales, exports):
    write()
