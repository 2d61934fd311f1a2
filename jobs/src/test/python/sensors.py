"""Writes one mixture as providers and instruments deliver it, with its true fractions."""

import gzip
import json
import sys
import zipfile
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr
from osgeo import gdal, osr

gdal.UseExceptions()
OUT = Path(sys.argv[1])
LINES, SAMPLES = 6, 5
OLI = np.array([443, 482, 561, 655, 865, 1609, 2201])
MSI = {"B02": 492, "B03": 560, "B04": 665, "B05": 704, "B08": 833, "B8A": 865, "B11": 1614,
       "B12": 2202}
RANDOM = np.random.default_rng(1)
TRUTH = RANDOM.dirichlet(np.ones(3), LINES * SAMPLES)
PLACE = np.arange(LINES * SAMPLES).reshape(LINES, SAMPLES)


def spectra(nm):
    x = np.asarray(nm) / 1000
    return np.array([0.05 + 0.15 * x, 0.05 + 0.5 * np.exp(-((x - 1) / 0.7) ** 2), 0.6 - 0.22 * x])


def cube(nm, factor=1):
    return factor * (TRUTH @ spectra(nm)).T.reshape(-1, LINES, SAMPLES)


def write(name, text):
    (OUT / name).parent.mkdir(parents=True, exist_ok=True)
    (OUT / name).write_text(text)


def rows(table, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in table)


def tiff(name, planes, kind, names=(), no_data=None, size=30):
    (OUT / name).parent.mkdir(parents=True, exist_ok=True)
    planes = np.reshape(planes, (-1, *np.shape(planes)[-2:]))
    image = gdal.GetDriverByName("GTiff").Create(str(OUT / name), *planes.shape[:0:-1],
                                                 len(planes), kind)
    system = osr.SpatialReference()
    system.ImportFromEPSG(32611)
    image.SetSpatialRef(system)
    image.SetGeoTransform((500000, size, 0, 4200000, 0, -size))
    for number, plane in enumerate(planes, 1):
        band = image.GetRasterBand(number)
        band.WriteArray(plane)
        band.SetDescription(names[number - 1] if names else "")
        if no_data is not None:
            band.SetNoDataValue(no_data)


def flagged(clear, *raised):
    """A layer whose first pixels are flagged."""
    return np.array([*raised, *[clear] * (PLACE.size - len(raised))]).reshape(PLACE.shape)


def envi(name, planes, fields=""):
    write(f"{name}.hdr", f"ENVI\nsamples = {planes.shape[2]}\nlines = {planes.shape[1]}\n"
          f"bands = {len(planes)}\ndata type = 4\nbyte order = 0\ninterleave = bil\n"
          f"wavelength = {{{', '.join(map(str, OLI))}}}\n{fields}")
    data = planes.transpose(1, 0, 2).astype("<f4").tobytes()
    (OUT / f"{name}.img").write_bytes(gzip.compress(data) if "compression" in fields else data)


def landsat():
    for day, form in (("20200101", "txt"), ("20200117", "xml"), ("20200202", "json")):
        name = f"LC08_L2SP_001001_{day}_20200823_02_T1"
        stem = f"landsat/{name}/{name}"
        for band, plane in enumerate(cube(OLI), 1):
            tiff(f"{stem}_SR_B{band}.TIF", (plane + 0.1) / 3e-5, gdal.GDT_UInt16, no_data=0)
        tiff(f"{stem}_ST_B10.TIF", PLACE + 40000, gdal.GDT_UInt16)
        tiff(f"{stem}_QA_PIXEL.TIF", flagged(21824, 1, 22280, 23888), gdal.GDT_UInt16, no_data=1)
        groups = {group: {f"REFLECTANCE_{key}_BAND_{band}": str(value) for band in range(1, 8)
                          for key, value in zip(("MULT", "ADD"), values)}
                  for group, values in (("LEVEL1_RADIOMETRIC_RESCALING", (2e-5, -0.3)),
                                        ("LEVEL2_SURFACE_REFLECTANCE_PARAMETERS", (3e-5, -0.1)))}
        group, item = {"txt": ("GROUP = {0}\n{1}END_GROUP = {0}\n", "  {0} = {1}\n"),
                       "xml": ("<{0}>{1}</{0}>\n", "<{0}>{1}</{0}>"), "json": ("", "")}[form]
        write(f"{stem}_MTL.{form}", "".join(
            group.format(title, "".join(item.format(*each) for each in items.items()))
            for title, items in groups.items()) or json.dumps(groups))


def hls_and_sentinel():
    stem = "hls/HLS.L30.T11SNC.2020032T180000.v2.0"
    for band, plane in enumerate(cube(OLI, 10000), 1):
        tiff(f"{stem}.B0{band}.tif", plane, gdal.GDT_Int16, no_data=-9999)
    tiff(f"{stem}.B10.tif", PLACE + 2000, gdal.GDT_Int16)
    tiff(f"{stem}.Fmask.tif", flagged(64, 255, 66, 72, 0, 96), gdal.GDT_Byte, no_data=255)
    for product, offset in (("new.SAFE", -1000), ("old.SAFE", 0), ("mixed.SAFE", 0),
                            ("short.SAFE", 0)):
        stem = f"{product}/GRANULE/L2A/IMG_DATA/R20m/T11SNC_20240101T180000"
        for band, plane in zip(MSI, cube(list(MSI.values()), 10000)):
            fine = product in ("mixed.SAFE", "short.SAFE") and band == "B03"
            plane = plane[:-1] if fine and product == "short.SAFE" else plane
            tiff(f"{stem}_{band}_20m.tif", np.kron(plane, np.ones((1 + fine, 1 + fine))) - offset,
                 gdal.GDT_UInt16, size=30 / (1 + fine))
        tiff(f"{stem}_SCL_20m.tif", flagged(4, 0, 9, 3, 6), gdal.GDT_Byte)
        offsets = "".join(f'<BOA_ADD_OFFSET band_id="{band}">{offset}</BOA_ADD_OFFSET>'
                          for band in range(13 if offset else 0))
        write(f"{product}/MTD_MSIL2A.xml",
              "<n><BOA_QUANTIFICATION_VALUE>10000</BOA_QUANTIFICATION_VALUE>"
              f"<BOA_ADD_OFFSET_VALUES_LIST>{offsets}</BOA_ADD_OFFSET_VALUES_LIST></n>")
    for day in ("01", "11"):
        for band, plane in zip(MSI, cube(list(MSI.values()), 10000)):
            tiff(f"twice/T11SNC_202401{day}T180000_{band}_20m.tif", plane, gdal.GDT_UInt16)
    write("twice/MTD_MSIL2A.xml", (OUT / "old.SAFE/MTD_MSIL2A.xml").read_text())
    for sensor, bands in (("tm", "B1 B2 B3 B4 B5 B7"), ("msi", "B1 B2 B3 B4 B5 B6 B7 B8A B11 B12")):
        values = spectra(np.linspace(450, 2200, len(bands.split())))
        write(f"{sensor}.csv",
              rows([["name", *bands.split()], *([n, *s] for n, s in zip("abc", values))]))


def named_bands():
    names = [f"SR_B{band}" for band in range(1, 8)]
    tiff("export.tif", [*cube(OLI), PLACE + 290, flagged(21824, 1, 22280, 23888)],
         gdal.GDT_Float32, [*names, "ST_B10", "QA_PIXEL"])
    write("named.csv", rows([["name", *names[::-1]],
                             *([n, *s[::-1]] for n, s in zip("abc", spectra(OLI)))]))
    write("nominal.csv", rows([["wavelength", *"abc"], *zip(OLI.round(-1), *spectra(OLI))]))
    colours = "coastal blue green red nir swir1 swir2".split()
    write("colours.csv", rows([["band", *"abc"], *zip(colours, *spectra(OLI))]))
    for colour, plane in zip(colours, cube(OLI)):
        tiff(f"drone/field_{colour}.tif", plane, gdal.GDT_Float32)
    tiff("classes.tif", flagged(1, 8, 8, 20, 2), gdal.GDT_Byte)


def series():
    steps = np.stack([cube(OLI, factor) for factor in (0.5, 1, 2)])
    coordinates = {"time": np.array(["2021-03-01", "2021-04-01", "2021-05-01"], "M8[ns]")}
    data = xr.DataArray(steps, {**coordinates, "wavelength": OLI}, ("time", "wavelength", "y", "x"))
    for name, axes, chunks in (("flat", (0, 1, 2, 3), None), ("last", (2, 3, 1, 0), None),
                               ("chunked", (1, 0, 2, 3), (3, 2, 4, 4))):
        turned = data.transpose(*(data.dims[axis] for axis in axes)).to_dataset(name="r")
        turned.to_netcdf(OUT / f"{name}.nc", encoding={"r": {"chunksizes": chunks}})
        turned.to_zarr(OUT / f"{name}.zarr", encoding={"r": {"chunks": chunks or turned.r.shape}})
    names = [f"B{band}" for band in range(1, 8)]
    xr.Dataset({name: (("time", "y", "x"), steps[:, band]) for band, name in enumerate(names)},
               coordinates).to_netcdf(OUT / "variables.nc")
    labelled = xr.DataArray(cube(OLI)[[2, 0, 1, 6, 5, 4, 3]], dims=("band", "y", "x"), name="r",
                            coords={"band": "B3 B1 B2 B7 B6 B5 B4".split()})
    labelled.to_netcdf(OUT / "labelled.nc")
    labelled.to_dataset().to_zarr(OUT / "labelled.zarr")
    description = "ImageJ=1.53\nimages=21\nchannels=7\nslices=3\n"
    for number, plane in enumerate(steps.reshape(-1, LINES, SAMPLES)):
        page = gdal.GetDriverByName("GTiff").Create(
            str(OUT / "hyper.tif"), SAMPLES, LINES, 1, gdal.GDT_Float32,
            ["APPEND_SUBDATASET=YES"] if number else [])
        page.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", description)
        page.GetRasterBand(1).WriteArray(plane)
        page = None


def attributes():
    """Seeded sets of attributes, among which the scale must be found."""
    for seed in range(40):
        random = np.random.default_rng(seed)
        with netCDF4.Dataset(OUT / f"attributes-{seed}.nc", "w") as file:
            group = file.createGroup("inner") if seed % 2 else file
            for axis, length in zip(("wavelength", "y", "x"), (7, LINES, SAMPLES)):
                group.createDimension(axis, length)
            array = group.createVariable("r", "f4", ("wavelength", "y", "x"), zlib=seed % 3 == 0,
                                         chunksizes=random.integers(1, 6, 3))
            group.createVariable("wavelength", "f8", ("wavelength",))[:] = OLI
            for owner in (file, array):
                count = random.integers(1, 400 if seed % 8 == 0 else 30)
                for number in range(count):
                    length = int(2 ** random.uniform(1, 13))
                    owner.setncattr(f"a{number}", "x" * length if random.random() < 0.7
                                    else random.random(length // 8 + 1))
                    if owner is array and number == count // 2:
                        array.scale_factor = 1 + seed
                        array.add_offset = seed / 100
            array[:] = cube(OLI)


def instruments():
    white, dark = RANDOM.uniform(900, 3000, (7, 1, SAMPLES)), RANDOM.uniform(0, 99, (7, 1, SAMPLES))
    noise = np.array([-1, 1])[:, None] * RANDOM.uniform(0, 9, (7, 1, SAMPLES))
    envi("raw", dark + cube(OLI) * (white - dark))
    envi("white", white + noise)
    envi("dark", dark - noise)
    envi("shifted", (cube(OLI) + 0.2) * 100)
    envi("packed", cube(OLI), "file compression = 1\n")
    filled = cube(OLI)
    filled[:, 0, 0] = filled[2] = filled[4, 0, 1:3] = 65535
    envi("filled", filled)
    shifts, pixels = 200 + 50 * np.arange(7), TRUTH @ spectra(OLI)
    write("raman.csv", rows([["Raman shift", *"abc"], *zip(shifts, *spectra(OLI))]))
    places = [divmod(p, SAMPLES) for p in range(PLACE.size)]
    write("witec.txt", rows([["X-Axis", *(f"Spec 1({s}/{n})" for n, s in places)],
                             *zip(shifts, *pixels)], "\t"))
    write("labspec.txt", rows([["", "", *shifts], *([n - 2.5, 2 * s, *pixel] for (n, s), pixel
                                                    in zip(places, pixels))], "\t"))
    write("wire.txt", "#X\t\t#Y\t\t#Wave\t\t#Intensity\n" + rows(
        ([s / 2, n / 2, *pair] for (n, s), pixel in list(zip(places, pixels))[::-1]
         for pair in zip(shifts[::-1], pixel[::-1])), "\t"))
    write("spoilt-wire.txt", (OUT / "wire.txt").read_text().replace("ity\n", "ity\nabout ", 1))
    write("spoilt-labspec.txt", (OUT / "labspec.txt").read_text().replace("200", "#REF!", 1))


def libraries():
    write("library.geojson", json.dumps({"type": "FeatureCollection", "features": [
        {"properties": {"name": name, "profiles": {"y": list(y), "x": list(OLI / 1000),
                                                   "xUnit": "Micrometers"}}}
        for name, y in zip("abc", spectra(OLI))]}))
    write("rois.txt", "; ENVI Output of ROIs (5.0)\n"
          + "".join(f"; ROI name: {name}\n; ROI npts: 1\n" for name in "abc")
          + "; ID X Y B1 B2 B3 B4 B5 B6 B7\n" + rows(([1, 2, 3, *y] for y in spectra(OLI)), " "))
    cells = [["<c t='inlineStr'><is><t>" + title + "</t></is></c>" for title in ("nm", *"abc")],
             *([f"<c><v>{v}</v></c>" for v in row] for row in zip(OLI, *spectra(OLI)))]
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    with zipfile.ZipFile(OUT / "library.xlsx", "w") as book:
        book.writestr("[Content_Types].xml", "<Types><Override PartName='/xl/workbook.xml' "
                      "ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml."
                      "sheet.main+xml'/></Types>")
        book.writestr("xl/workbook.xml", f"<workbook xmlns:r='{kind}'><sheets>"
                      "<sheet name='s' sheetId='1' r:id='i'/></sheets></workbook>")
        book.writestr("xl/_rels/workbook.xml.rels",
                      "<Relationships><Relationship Id='i' Target='s.xml'/></Relationships>")
        book.writestr("xl/s.xml", "<worksheet><sheetData>" + "".join(
            f"<row r='{number}'>" + "".join(
                cell.replace("<c", f"<c r='{column}{number}'") for column, cell in zip("ABCD", row))
            + "</row>" for number, row in enumerate(cells, 1)) + "</sheetData></worksheet>")
    write("label.lbl", "PDS_VERSION_ID = PDS3\nLINES = 6\n")
    write("isis.cub", "Object = IsisCube\n  Object = Core\n")


GRID = np.union1d(np.arange(400, 2500, 5), [*OLI, *MSI.values()])
write("library.csv", rows([["wavelength", *"abc"], *zip(GRID, *spectra(GRID))]))
write("truth.csv", rows([["pixel", *"abc"], *zip(PLACE.flat, *TRUTH.T)]))
for part in (landsat, hls_and_sentinel, named_bands, series, attributes, instruments, libraries):
    part()
