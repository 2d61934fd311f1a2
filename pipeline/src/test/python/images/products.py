"""Writes copies of providers' layouts, with the reflectance that each stands for."""

from typing import Any

import h5py
import netCDF4
import numpy as np
from osgeo import gdal, gdal_array

from expectations import expect, finish, start, write

gdal.UseExceptions()
# As many bands as lines, so that the shape alone does not tell the axes.
STORED = np.random.default_rng(3).integers(1, 9000, (6, 5, 6)).astype("i2")
CENTRES = np.array([450.0, 900, 940, 1400, 1800, 2200])
WIDTHS = [8.0, 8, 8, 9, 9, 9]
PLACE = [500000, 30, 0, 4200000, 0, -30]
EMPTY = np.zeros(STORED.shape, bool)
EMPTY[0, 0] = True
VALUES = np.where(EMPTY, np.nan, STORED * 1e-4)
BANDS: dict[str, Any] = {"wavelengths": CENTRES, "widths": WIDTHS}
MAP: dict[str, Any] = {"transform": PLACE, "epsg": 32611}


def prisma(level: str) -> None:
    name = f"PRS_{level}.he5"
    stored = np.where(EMPTY, 0, STORED)
    stored[1, 1, 3] = 0
    stored[2, 2, 3:] = 0
    values = np.empty(stored.shape)
    with h5py.File(name, "w") as file:
        fields = file.create_group(f"HDFEOS/SWATHS/PRS_{level}_HCO/Data Fields")
        # The detectors overlap, and each lists its bands backwards, with one not acquired.
        for part, bands, least, most in (("Vnir", [2, 0], 0.0, 1.0),
                                         ("Swir", [5, 4, 3, 1], 0.1, 0.8)):
            numbers = stored[:, :, bands]
            cube = np.dstack([np.zeros((6, 5)), numbers]).transpose(0, 2, 1)
            fields.create_dataset(part.upper() + "_Cube", data=cube.astype("u2"), chunks=(2, 2, 5))
            fields[part.upper() + "_PIXEL_L2_ERR_MATRIX"] = np.zeros(cube.shape, "u1")
            file.attrs.update({
                f"List_Cw_{part}": np.r_[0, CENTRES[bands]].astype("f4"),
                f"List_Cw_{part}_Flags": np.r_[0, [1] * len(bands)].astype("u1"),
                f"List_Fwhm_{part}": np.r_[0, np.take(WIDTHS, bands)].astype("f4"),
                **({f"ScaleFactor_{part}": 100.0, f"Offset_{part}": least} if level == "L1" else
                   {f"L2Scale{part}Min": least, f"L2Scale{part}Max": most})})
            scaled = numbers / 100 - least if level == "L1" \
                else least + numbers * (most - least) / 65535
            values[:, :, bands] = np.where(numbers.any(axis=2, keepdims=True), scaled, np.nan)
        file.attrs.update(
            Epsg_Code=np.uint32(32611), Product_ULcorner_easting=np.float32(500015),
            Product_ULcorner_northing=np.float32(4199985),
            Product_LRcorner_easting=np.float32(500134.75),
            Product_LRcorner_northing=np.float32(4199835))
    facts = MAP if level == "L2D" else {"transform": [], "notices": ["sensor's geometry"]}
    expect(name, values, format="PRISMA " + level, **BANDS, **facts)
    expect(name, axes="lines,samples,bands", refusal="--axes")


def dlr_image(name: str, cube: Any, driver: str = "GTiff") -> None:
    gdal.Translate(name, gdal_array.OpenArray(np.ascontiguousarray(cube.transpose(2, 0, 1))),
                   format=driver, outputSRS="EPSG:32611",
                   outputBounds=[500000, 4200000, 500150, 4199820])


def dlr_metadata(name: str, band: str, width: str, gain: str, offset: str) -> None:
    rows = "".join(
        f'<{band} number="{b + 1}"><wavelengthCenterOfBand>{CENTRES[b]}</wavelengthCenterOfBand>'
        f"<{width}>{WIDTHS[b]}</{width}><{gain}>0.0001</{gain}><{offset}>0</{offset}></{band}>"
        for b in range(6))
    write(name, f'<?xml version="1.0"?>\n<level_X><product><{band}>1</{band}></product><specific>'
          f"<bandCharacterisation>{rows}</bandCharacterisation></specific></level_X>")


def enmap_and_desis() -> None:
    stored = np.where(EMPTY, -32768, STORED).astype("i2")
    for stem, end, driver in (("ENMAP01-____L2A-A", ".TIF", "GTiff"),
                              ("ENMAP01-____L2A-B", "_COG.tiff", "COG"),
                              ("ENMAP01-____L2A-C", ".BSQ", "ENVI")):
        dlr_image(f"{stem}-SPECTRAL_IMAGE{end}", stored, driver)
        dlr_metadata(stem + "-METADATA.XML", "bandID", "FWHMOfBand", "GainOfBand", "OffsetOfBand")
        for name in (f"{stem}-SPECTRAL_IMAGE{end}", stem + "-METADATA.XML"):
            expect(name, VALUES, format="EnMAP L2A", **BANDS, **MAP)
    for stem in ("ENMAP01-L1B", "ENMAP01-cut"):
        dlr_metadata(stem + "-METADATA.XML", "bandID", "FWHMOfBand", "GainOfBand", "OffsetOfBand")
    for part, bands in (("VNIR", slice(0, 2)), ("SWIR", slice(2, 6))):
        dlr_image(f"ENMAP01-L1B-SPECTRAL_IMAGE_{part}.TIF", stored[:, :, bands])
        expect(f"ENMAP01-L1B-SPECTRAL_IMAGE_{part}.TIF", VALUES[:, :, bands],
               wavelengths=CENTRES[bands])
    dlr_image("ENMAP01-cut-SPECTRAL_IMAGE.TIF", stored[:, :, 1:])
    expect("ENMAP01-cut-SPECTRAL_IMAGE.TIF", refusal="lists 6 wavelengths")
    dlr_image("ENMAP01-alone-SPECTRAL_IMAGE.TIF", stored)
    expect("ENMAP01-alone-SPECTRAL_IMAGE.TIF", refusal="no METADATA.XML")
    for stem in ("DESIS-HSI-L2A-header", "DESIS-HSI-L2A-both"):
        dlr_image(stem + "-SPECTRAL_IMAGE.tif", stored)
        lists = {"wavelength": CENTRES, "fwhm": WIDTHS, "data gain values": [1e-4] * 6}
        write(stem + "-SPECTRAL_IMAGE.hdr",
              "ENVI\nsamples = 5\nlines = 6\nbands = 6\nfile type = TIFF\ndata type = 2\n"
              "data ignore value = -32768\n"
              + "".join(f"{key} = {{{', '.join(map(str, lists[key]))}}}\n" for key in lists))
        for end in (".tif", ".hdr"):
            expect(f"{stem}-SPECTRAL_IMAGE{end}", VALUES, format="DESIS L2A", **BANDS, **MAP)
    dlr_image("DESIS-HSI-L2A-xml-SPECTRAL_IMAGE.tif", stored)
    for stem in ("DESIS-HSI-L2A-xml", "DESIS-HSI-L2A-both"):
        dlr_metadata(stem + "-METADATA.xml", "band", "wavelengthWidthOfBand", "gainOfBand",
                     "offsetOfBand")
        expect(stem + "-METADATA.xml", VALUES, format="DESIS L2A", **BANDS, **MAP)


def neon() -> None:
    with h5py.File("neon.h5", "w") as file:
        group = file.create_group("SJER/Reflectance")
        group.attrs.update(Band_Window_1_Nanometers=[1340, 1445],
                           Band_Window_2_Nanometers=[1790, 1955])
        group.create_dataset("Reflectance_Data", data=np.where(EMPTY, -9999, STORED).astype("i2"),
                             compression="gzip").attrs.update(
            Data_Ignore_Value=-9999.0, Scale_Factor=10000.0)
        group["Metadata/Ancillary_Imagery/Weather_Quality_Indicator"] = np.ones((6, 5, 3), "u1")
        group["Metadata/Spectral_Data/Wavelength"] = CENTRES
        group["Metadata/Spectral_Data/FWHM"] = WIDTHS
        group["Metadata/Coordinate_System/EPSG Code"] = "32611"
        group["Metadata/Coordinate_System/Map_Info"] = np.bytes_(
            "UTM,  1.000,  1.000,  500000.00,  4200000.0,  3.0e+001,  3.0e+001,  11,  North,  "
            "WGS-84,  units=Meters, 0")
    for variable in ("", "/SJER/Reflectance/Reflectance_Data"):
        expect("neon.h5", VALUES, variable=variable, format="NEON", used=[0, 1, 2, 5], quiet=True,
               **BANDS, **MAP)


def tanager(kind: str, variable: str) -> None:
    name = f"tanager-{kind}-{variable}.h5"
    values = VALUES.astype("f4")
    with h5py.File(name, "w") as file:
        file.create_group(f"HDFEOS/{kind}/HYP").attrs["epsg_code"] = 32611
        fields = file.create_group(f"HDFEOS/{kind}/HYP/Data Fields")
        for array, factor in ((variable, 1), (variable + "_uncertainty", 0.01)):
            fields[array] = np.nan_to_num(factor * values, nan=-9999).transpose(2, 0, 1)
            fields[array].attrs.update(_FillValue=-9999.0, wavelengths=CENTRES, fwhm=WIDTHS,
                                       good_wavelengths=np.uint8([1, 1, 1, 0, 1, 1]))
        values[3, 1] = np.nan
        fields["nodata_pixels"] = np.isnan(values[:, :, 0]).astype("u1")
        file["HDFEOS INFORMATION/StructMetadata.0"] = np.array(
            'GROUP=GRID_1\n\t\tGridName="HYP"\n\t\tXDim=5\n\t\tYDim=6\n'
            "\t\tUpperLeftPointMtrs=(500000.00,4200000.00)\n"
            "\t\tLowerRightMtrs=(500150.00,4199820.00)\n\t\tProjection=HE5_GCTP_UTM\n", "S32000")
    expect(name, values, format="Tanager", used=[0, 1, 2, 4, 5], **BANDS,
           **(MAP if kind == "GRIDS" else {"notices": ["sensor's geometry"]}))


def emit_file(name: str, variable: str, cube: Any) -> Any:
    file = netCDF4.Dataset(name, "w")
    for axis, length in zip(("downtrack", "crosstrack", "bands"), cube.shape):
        file.createDimension(axis, length)
    file.createVariable(variable, "f4", tuple(file.dimensions), fill_value=-9999)[:] = cube
    return file


def emit() -> None:
    values = VALUES.astype("f4")
    with emit_file("EMIT_RFL.nc", "reflectance", np.ma.masked_invalid(values)) as file:
        group = file.createGroup("sensor_band_parameters")
        group.createVariable("wavelengths", "f4", "bands")[:] = CENTRES
        group.createVariable("fwhm", "f4", "bands")[:] = WIDTHS
        group.createVariable("good_wavelengths", "u1", "bands")[:] = [1, 1, 1, 0, 0, 1]
    expect("EMIT_RFL.nc", values, format="EMIT L2A", used=[0, 1, 2, 5], **BANDS)
    cloud = STORED[:, :, 0] % 3 == 0
    for name, count, band in (("plain", 8, 7), ("longer", 11, 7), ("moved", 9, 8)):
        flags = np.full((6, 5, count), 0.3)
        flags[:, :, :5] = 0
        flags[:, :, 2] = ~cloud
        flags[:, :, 0 if name == "plain" else band] = cloud
        with emit_file(f"other_MASK_{name}.nc", "mask", flags) as file:
            file.createDimension("packed_wavelength_bands", 36)
            file.createVariable("band_mask", "u1",
                                ("downtrack", "crosstrack", "packed_wavelength_bands"))[:] = 0
            if name != "plain":
                labels = file.createGroup("sensor_band_parameters").createVariable(
                    "mask_bands", str, "bands")
                for index in range(count):
                    labels[index] = "Aggregate Flag" if index == band else "AOD550"
        expect("EMIT_RFL.nc", np.where(cloud[:, :, None], np.nan, values),
               mask=f"other_MASK_{name}.nc",
               notices=["Cloud flag" if name == "plain" else "Aggregate Flag"])
    expect("other_MASK_plain.nc", refusal="Name the RFL file")


start()
for product_level in ("L1", "L2C", "L2D"):
    prisma(product_level)
enmap_and_desis()
neon()
tanager("GRIDS", "surface_reflectance")
tanager("GRIDS", "toa_radiance")
tanager("SWATHS", "surface_reflectance")
emit()
finish()
