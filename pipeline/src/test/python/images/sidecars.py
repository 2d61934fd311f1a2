"""Writes images whose meaning lies partly beside them, with what GDAL reads."""

import os
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array, osr

from expectations import expect, finish, start, write

gdal.UseExceptions()
RANDOM = np.random.default_rng(12)
CUBE = RANDOM.integers(1, 9000, (19, 21, 4)).astype("i2")
CUBE[2, 3] = -9999
CLEAR = RANDOM.random(CUBE.shape[:2]) < 0.8
CENTRES = [450.5, 550, 650, 850]
LISTED = "{450.5, 550, 650, 850}"
PLACE = [500000, 30, 0, 4200000, 0, -30]
SCALED = np.where(CUBE == -9999, np.nan, CUBE * 1e-4)
UTM = osr.SpatialReference()
UTM.ImportFromEPSG(32611)


def create(name: str, cube: Any = CUBE, driver: str = "GTiff", *options: str) -> Any:
    source = gdal_array.OpenArray(np.ascontiguousarray(cube.transpose(2, 0, 1)))
    return gdal.GetDriverByName(driver).CreateCopy(name, source, options=list(options))


def bands(image: Any) -> list[Any]:
    return [image.GetRasterBand(b + 1) for b in range(image.RasterCount)]


def place(image: Any, transform: Any = PLACE) -> Any:
    image.SetGeoTransform(transform)
    image.SetSpatialRef(UTM)
    return image


def calibrate(image: Any, scale: float = 1e-4) -> None:
    for band in bands(image):
        band.SetScale(scale)
        band.SetNoDataValue(-9999)


def as_gdal_reads(name: str, count: int = 4, **facts: Any) -> None:
    image = gdal.Open(name)
    planes = [np.where(band.GetMaskBand().ReadAsArray() == 0, np.nan,
                       band.ReadAsArray() * (band.GetScale() or 1.0) + (band.GetOffset() or 0))
              for band in bands(image)[:count]]
    expect(name, np.dstack(planes), transform=image.GetGeoTransform(can_return_null=True) or [],
           **facts)


def header(name: str, *lines: str, size: int = 4) -> None:
    write(name, "\n".join(["ENVI", "samples = 21", "lines = 19", f"bands = {size}",
                           "data type = 2", *lines, ""]))


def aux_files() -> None:
    create("pam.tif")
    calibrate(place(gdal.Open("pam.tif")))
    as_gdal_reads("pam.tif", epsg=32611, files=2)
    calibrate(place(create("overridden.tif")), 0.5)
    other = [600000, 10, 0, 4100000, 0, -10]
    place(gdal.Open("overridden.tif"), other)
    expect("overridden.tif", SCALED * 5000, transform=other, notices=["elsewhere"])
    calibrate(create("contradicted.tif"), 0.5)
    calibrate(gdal.Open("contradicted.tif"))
    expect("contradicted.tif", refusal="another scale or offset")
    create("each.tif")
    image = gdal.Open("each.tif")
    for number, band in enumerate(bands(image)):
        band.SetNoDataValue(int(CUBE[number, 0, number]))
        band.SetOffset(number)
    image = None
    as_gdal_reads("each.tif")
    calibrate(place(create("viewed.tif")))
    image = gdal.Open("viewed.tif")
    image.GetRasterBand(1).ComputeStatistics(False)
    image = None
    as_gdal_reads("viewed.tif", files=1, quiet=True)
    create("flat.img", CUBE, "ENVI")
    calibrate(gdal.Open("flat.img"))
    as_gdal_reads("flat.img")
    image = create("flagged.tif")
    image.GetRasterBand(2).SetMetadataItem("bbl", "0")
    image = None
    expect("flagged.tif", used=[0, 2, 3])
    create("arcgis.tif").SetGeoTransform(PLACE)
    write("arcgis.tif.aux.xml", '<PAMDataset><Metadata domain="xml:ESRI" format="xml">'
          '<GeodataXform xsi:type="typens:IdentityXform"><SpatialReference><WKT>'
          + UTM.ExportToWkt(["FORMAT=WKT1_ESRI"])
          + "</WKT></SpatialReference></GeodataXform></Metadata></PAMDataset>")
    as_gdal_reads("arcgis.tif", epsg=32611)
    create("cut.tif")
    write("cut.tif.aux.xml", '<PAMDataset><PAMRasterBand band="1"><NoDataVal')
    expect("cut.tif", refusal="cut.tif.aux.xml: the XML is damaged")


def world_files() -> None:
    for name, world in (("a.tif", "a.tfw"), ("b.tif", "b.tifw"), ("c.tiff", "c.wld"),
                        ("D.TIF", "D.TFW")):
        create(name)
        write(world, "24\r\n18,5\r\n17\r\n-24\r\n\r\n500015\r\n4199985\r\n")
        write(os.path.splitext(name)[0] + ".prj", UTM.ExportToWkt(["FORMAT=WKT1_ESRI"]))
        as_gdal_reads(name, epsg=32611, files=3)
    place(create("own.tif"))
    write("own.tfw", "1\n0\n0\n-1\n5\n5\n")
    as_gdal_reads("own.tif", files=1)
    create("keys.tif").SetSpatialRef(UTM)
    write("keys.tfw", "1\n0\n0\n-1\n5\n5\n")
    as_gdal_reads("keys.tif", epsg=32611)
    create("old.tif")
    write("old.tfw", "1\n0\n0\n-1\n5\n5\n")
    write("old.prj", "Projection STATEPLANE\nZone 3326\n")
    as_gdal_reads("old.tif", notices=["lack the coordinate system in old.prj"])
    create("short.tif")
    write("short.tfw", "1\n0\n0\n-1\n")
    expect("short.tif", refusal="six numbers")


def masks() -> None:
    tiles = ("TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "COMPRESS=LZW")
    for name, inside, options in (("outside.tif", "NO", ()), ("inside.tif", "YES", ()),
                                  ("tiles.tif", "YES", tiles), ("outside.img", "NO", ())):
        gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", inside)
        image = create(name, CUBE, "GTiff" if name.endswith("tif") else "ENVI", *options)
        image.CreateMaskBand(gdal.GMF_PER_DATASET)
        image.GetRasterBand(1).GetMaskBand().WriteArray(255 * CLEAR)
        image.BuildOverviews("NEAREST", [2])
        image = None
        as_gdal_reads(name, notices=["hides"])
    create("jointly.tif", CUBE % 2).SetMetadataItem("NODATA_VALUES", "0 1 0 0")
    as_gdal_reads("jointly.tif")
    colours = (CUBE % 251).astype("u1")
    create("rgba.tif", np.dstack([colours[:, :, :3], 255 * CLEAR.astype("u1")]))
    image = gdal.Open("rgba.tif", gdal.GA_Update)
    image.GetRasterBand(4).SetColorInterpretation(gdal.GCI_AlphaBand)
    image = None
    as_gdal_reads("rgba.tif", 3, notices=["alpha band"])
    create("infrared.tif", colours, "GTiff", "PHOTOMETRIC=RGB", "ALPHA=YES")
    expect("infrared.tif", colours, notices=["so it is kept"])
    gdal.Warp("warped.tif", "own.tif", dstAlpha=True, xRes=30, yRes=30,
              outputBounds=[500000, 4199430, 500660, 4200000])
    expect("warped.tif", np.hstack([CUBE, np.full((19, 1, 4), np.nan)]), notices=["Band 5"])
    create("twelve.tif", (CUBE % 4096).astype("u2"), "GTiff", "NBITS=12")
    expect("twelve.tif", refusal="12-bit")
    create("bits.tif", CLEAR[:, :, None].astype("u1"), "GTiff", "NBITS=1")
    expect("a.tif", np.where(CLEAR[:, :, None], CUBE, np.nan), mask="bits.tif")


def envi_headers() -> None:
    fields = ("file type = TIFF", "interleave = tif", "reflectance scale factor = 10000",
              "data ignore value = -9999", "bbl = {1, 0, 1, 1}", f"wavelength = {LISTED}",
              "map info = {UTM, 1, 1, 500000, 4200000, 30, 30, 11, North, WGS-84}")
    for data, name in (("h.tif", "h.hdr"), ("i.tif", "i.tif.hdr"), ("j.dat", "j.hdr")):
        create(data, CUBE, "GTiff", "COMPRESS=LZW")
        header(name, *fields)
        for named in (data, name):
            expect(named, SCALED, wavelengths=CENTRES, used=[0, 2, 3], transform=PLACE, files=2)
    calibrate(create("twice.tif"))
    header("twice.hdr", *fields)
    expect("twice.tif", SCALED, quiet=True)
    image = create("rival.tif")
    for band in bands(image):
        band.SetNoDataValue(int(CUBE[0, 0, 0]))
        band.SetDescription(f"{CENTRES[band.GetBand() - 1] + 1} nm")
    image = None
    header("rival.hdr", *fields)
    expect("rival.tif", np.where(CUBE == CUBE[0, 0, 0], np.nan, SCALED),
           wavelengths=np.add(CENTRES, 1))
    create("floats.tif", SCALED)
    header("floats.hdr", *fields)
    expect("floats.tif", SCALED, wavelengths=CENTRES, notices=["scale is not applied"])
    create("stale.tif")
    header("stale.hdr", *fields, size=5)
    expect("stale.tif", CUBE, notices=["another size"])
    create("pair.tif", CUBE // 2)
    CUBE.tofile("pair.img")
    header("pair.hdr", "interleave = bip", *fields[2:4])
    expect("pair.tif", CUBE // 2, notices=["not an ENVI header of pair.tif"])
    create("styled.tif")
    header("styled.hdr", *fields[2:4])
    write("styled.qml", "<qgis/>")
    expect("styled.tif", SCALED)
    expect("pair.hdr", SCALED)
    for name, layout in (("casi.pix", b""), ("tiled.pix", b"FILE")):
        with open(name, "wb") as file:
            file.write((b"PCIDSK".ljust(360) + layout).ljust(512) + CUBE.tobytes() + bytes(798))
        header(name + ".hdr", "file type = PCI", "interleave = bip", "header offset = 512")
    expect("casi.pix", CUBE)
    expect("tiled.pix", refusal="gdal_translate")
    for layout_name, interleave in (("BAND", "bsq"), ("PIXEL", "bip")):
        create(interleave + ".pix", CUBE, "PCIDSK", "INTERLEAVING=" + layout_name)
        with open(interleave + ".pix", "rb") as written:
            offset = 512 * (int(written.read(320)[304:]) - 1)
        header(interleave + ".pix.hdr", "file type = PCI", f"interleave = {interleave}",
               "byte order = 1", f"header offset = {offset}")
    expect("bsq.pix", CUBE)
    expect("bip.pix", refusal="not stored flat")


def wavelengths() -> None:
    for number, form in enumerate(("{} Nanometers", "band 1 ({} Nanometers)", "B7_{}nm", "{}",
                                   "Band 3-{} nm")):
        names = [form.format(centre) for centre in CENTRES]
        image = create(f"named-{number}.tif")
        for band, name in zip(bands(image), names):
            band.SetDescription(name)
        image = None
        CUBE.tofile(f"listed-{number}.img")
        header(f"listed-{number}.hdr", "interleave = bip", f"band names = {{{','.join(names)}}}")
        expect(f"named-{number}.tif", wavelengths=CENTRES)
        expect(f"listed-{number}.img", wavelengths=CENTRES)
    for number, (line, found) in enumerate((
            (f"wavelengths = {LISTED}", CENTRES),
            ("band names = {0.4505 um, 0.55 µm, 0.65 Micrometers, 0.85 microns}", CENTRES),
            ("band names = {400-501 nm, 500-600 nm, 600-700 nm, 800-900 nm}", CENTRES),
            ("band names = {Band 1, Band 2, Band 3, Band 4}", []),
            ("band names = {1, 2, 3, 4}", []),
            ("band names = {sand 74 um, clay 45 um, silt 63 um, grit 250 um}", []))):
        CUBE.tofile(f"other-{number}.img")
        header(f"other-{number}.hdr", "interleave = bip", line)
        expect(f"other-{number}.img", wavelengths=found)
    for name in ("domain.tif", "imagery.tif", "domain-aux.tif", "imagery-aux.tif"):
        create(name)
        image = gdal.Open(name, gdal.GA_ReadOnly if "aux" in name else gdal.GA_Update)
        if name.startswith("domain"):
            image.SetMetadata({"wavelength": LISTED, "fwhm": "{9, 9, 9, 9}"}, "ENVI")
        for band, centre in zip(bands(image), CENTRES if name.startswith("imagery") else []):
            band.SetMetadata({"CENTRAL_WAVELENGTH_UM": str(centre / 1000), "FWHM_UM": "0.009"},
                             "IMAGERY")
        image = None
        expect(name, wavelengths=CENTRES, widths=[9] * 4)


def esri_headers() -> None:
    for kind in ("u1", "i2", "u2", "i4", "f4"):
        image = place(create(f"esri-{kind}.bil", CUBE.astype(kind), "EHdr"))
        image.GetRasterBand(1).SetNoDataValue(int(CUBE.astype(kind)[2, 3, 0]))
        image = None
        as_gdal_reads(f"esri-{kind}.bil", epsg=32611)
    for number, (axes, kind, lines) in enumerate((
            ((0, 2, 1), ">u2", "nbits 16"),
            ((0, 1, 2), "<i2", "NBITS 16\nLAYOUT BIP\nBYTEORDER I\nNODATA -9999\nULXMAP 7"),
            ((2, 0, 1), "<f4", "layout bsq\nbyteorder LSBFIRST\nxllcorner 5\nyllcorner 9\n"
                               "cellsize 2"),
            ((0, 2, 1), ">i4", "nbits 32\npixeltype signedint\nxllcenter 5\nyllcenter 9"))):
        np.ascontiguousarray(CUBE.transpose(axes)).astype(kind).tofile(f"bare-{number}.bil")
        write(f"bare-{number}.hdr", f"NROWS 19\nNCOLS 21\nNBANDS 4\n{lines}\nWAVELENGTHS\n"
              + "\n".join(map(str, CENTRES)) + "\nWAVELENGTHS_END\n")
        as_gdal_reads(f"bare-{number}.bil", wavelengths=CENTRES)
    gdal.Translate("scaled.bil", "pam.tif", format="EHdr")
    as_gdal_reads("scaled.bil")
    for name, lines, refusal in (("padded", "NBITS 16\nTOTALROWBYTES 168", "padding"),
                                 ("nibbles", "NBITS 4", "4-bit")):
        CUBE.tofile(name + ".bil")
        write(name + ".hdr", f"NROWS 19\nNCOLS 20\nNBANDS 4\n{lines}\n")
        expect(name + ".bil", refusal=refusal)


start()
aux_files()
world_files()
masks()
envi_headers()
wavelengths()
esri_headers()
finish()
