"""Writes the two seasons, and their scenes again as other catalogues and users lay them out."""

import copy
import json
import os
import runpy
import shutil
import tarfile
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

Json = dict[str, Any]

runpy.run_path(str(Path(__file__).parents[4] / "pipeline/src/test/python/images/season.py"),
               run_name="__main__")
ITEMS = json.loads(Path("search.json").read_text())["features"]
OLD, LANDSAT, PLANETARY, EARTH_SEARCH, USGS, NEWEST = ITEMS[::2]
TIFF = "image/tiff; application=geotiff"


def save(name: str, source: Json, assets: Json | None = None, **properties: Any) -> None:
    item = copy.deepcopy(source)
    item["assets"] = item["assets"] if assets is None else assets
    item["properties"].update({key.replace("__", ":"): each for key, each in properties.items()})
    Path(name + ".json").write_text(json.dumps(item))


def bands(item: Json) -> Json:
    return {key: each for key, each in item["assets"].items()
            if key.lower() not in ("scl", "qa_pixel")}


def rewritten(asset: Json, path: str, change: Any, kind: int = gdal.GDT_UInt16) -> Json:
    Path(path).parent.mkdir(exist_ok=True)
    image = gdal.Translate(path, asset["href"], outputType=kind)
    image.GetRasterBand(1).WriteArray(change(image.ReadAsArray()))
    return {**asset, "href": path}


def changed(item: Json, folder: str, change: Any, kind: int = gdal.GDT_UInt16) -> Json:
    return {**item["assets"], **{key: rewritten(each, f"{folder}/{key}.tif", change, kind)
                                 for key, each in bands(item).items()}}


def offsets() -> None:
    denied = {"earthsearch__boa_offset_applied": False}
    raised = changed(EARTH_SEARCH, "raised", lambda numbers: numbers + 1000)
    save("denied", EARTH_SEARCH, **denied)
    save("open", EARTH_SEARCH, raised, **denied)
    save("green", EARTH_SEARCH, raised, s2__vegetation_percentage=60, s2__water_percentage=0,
         **denied)
    save("collection-1", EARTH_SEARCH, raised, earthsearch__boa_offset_applied=None)
    save("harmonized", PLANETARY, changed(PLANETARY, "lowered", lambda numbers: numbers - 1000))
    save("floats", NEWEST, changed(NEWEST, "floats", lambda numbers: numbers / 1e4 - 0.1,
                                   gdal.GDT_Float32))
    save("in-name", PLANETARY, s2__processing_baseline=None,
         s2__product_uri="S2B_MSIL2A_20220208T003105_N0400_R016_T54JZT_20220208T020000.SAFE")
    save("in-counts", NEWEST, {key: {**each, "raster:offset": -1000}
                               for key, each in NEWEST["assets"].items()})


def layouts() -> None:
    absent = {"href": "absent.tif", "type": TIFF}
    twins = {key + "-jp2": {**each, "href": "absent.jp2", "type": "image/jp2"}
             for key, each in EARTH_SEARCH["assets"].items()}
    colours = [{"name": name, "center_wavelength": 0.5} for name in ("red", "green", "blue")]
    save("earth-search", EARTH_SEARCH, dict(sorted({
        **EARTH_SEARCH["assets"], **twins, "aot": absent, "wvp": absent, "snow": absent,
        "coastal": {**EARTH_SEARCH["assets"]["coastal"], "href": "absent/B01.tif"},
        "visual": {**absent, "eo:bands": colours}, "cloud": absent}.items())))
    save("jp2", EARTH_SEARCH, twins)
    save("resolutions", NEWEST, {
        **{f"{key}_{each['gsd']}m": each for key, each in NEWEST["assets"].items()},
        **{f"{key}_60m": {**each, **absent, "gsd": 60} for key, each in NEWEST["assets"].items()}})
    save("resampled", NEWEST, {**NEWEST["assets"], "B04_60m": {
        **NEWEST["assets"]["B04"], **absent, "raster:spatial_resolution": 60}})
    save("thermal", LANDSAT, {
        **LANDSAT["assets"], "atran": absent, "qa": absent, "qa_aerosol": absent,
        "lwir11": {**absent, "eo:bands": [{"name": "TIRS_B10", "center_wavelength": 10.9}]}})
    numbered = {each["href"][-9:]: {**each, "eo:bands": [i]}
                for i, each in enumerate(bands(USGS).values())}
    save("numbered", USGS, {**numbered, "QA_PIXEL.TIF": USGS["assets"]["qa_pixel"]},
         platform=None, eo__platform="LANDSAT_9",
         eo__bands=[each["eo:bands"][0] for each in bands(USGS).values()])
    save("twice", LANDSAT, {**LANDSAT["assets"], "red_again": LANDSAT["assets"]["red"]})
    own = changed(LANDSAT, "own", lambda numbers: numbers)
    flags = rewritten(own.pop("qa_pixel"), "own/flags.tif", lambda codes: 2 * (codes > 22000))
    save("unknown-clouds", LANDSAT, {**own, "flags": {**flags, "roles": ["cloud"]}})
    save("misstated", LANDSAT, {**LANDSAT["assets"], **{
        key: {**LANDSAT["assets"][key], "eo:bands": [{"center_wavelength": centre}]}
        for key, centre in {"coastal": 0.48, "blue": 0.44, "swir16": 1.56}.items()}})
    save("renumbered", LANDSAT, {"qa_pixel": LANDSAT["assets"]["qa_pixel"], **{
        key: {**each, "eo:bands": [{**each["eo:bands"][0], "name": f"B{i}"}]}
        for i, (key, each) in enumerate(own.items(), 4)}})
    save("no-offset", LANDSAT, {key: {**each, "raster:bands": [{"scale": 2.75e-5}]}
                                if "eo:bands" in each else each
                                for key, each in LANDSAT["assets"].items()})
    save("in-s3", LANDSAT, {key: {**each, "href": "s3://bucket" + each["href"][1:]}
                            for key, each in LANDSAT["assets"].items()})
    gdal.Translate("cube.tif", gdal.BuildVRT("", [each["href"] for each in bands(LANDSAT).values()],
                                             separate=True))
    for name, prefix, first in (("cube", "OLI_B", 1), ("counted", "B", 0)):
        save(name, LANDSAT, {"qa_pixel": LANDSAT["assets"]["qa_pixel"], "data": {
            "href": "cube.tif", "type": TIFF, "raster:scale": 2.75e-5, "raster:offset": -0.2,
            "bands": [{**each["eo:bands"][0], "name": f"{prefix}{i}"}
                      for i, each in enumerate(bands(LANDSAT).values(), first)]}})
    save("colours", LANDSAT, {f"nbart_{key.replace('08', '')}": {
        "href": each["href"], "raster:bands": each["raster:bands"]}
        for key, each in sorted(own.items())} | {"qa_pixel": LANDSAT["assets"]["qa_pixel"]})
    save("nameless", {**EARTH_SEARCH, "id": "scene"}, platform="S2A")
    save("undated", LANDSAT, datetime=None)
    Path("page.json").write_text(json.dumps({"features": ITEMS, "links": [{"rel": "next"}]}))
    Path("none.json").write_text(json.dumps({"type": "FeatureCollection", "features": []}))


def hls() -> None:
    """NASA's catalogue gives nothing but addresses."""
    name = "HLS.L30.T54JZT.2022005T001440.v2.0"
    assets = {f"B0{i}": rewritten(each, f"hls/{name}.B0{i}.tif",
                                  lambda numbers: np.rint(numbers * 0.275 - 2000), gdal.GDT_Int16)
              for i, each in enumerate(bands(LANDSAT).values(), 1)}
    assets["Fmask"] = rewritten(LANDSAT["assets"]["qa_pixel"], f"hls/{name}.Fmask.tif",
                                lambda flags: np.where(flags > 22000, 66, 64))
    absent = {key: {"href": f"hls/{name}.{key}.tif"} for key in ("B09", "B10", "SZA")}
    absent["s3_B01"] = {"href": f"absent/{name}.B01.tif"}
    save(name + "_stac", {**LANDSAT, "id": name},
         {**absent, **{key: {"href": each["href"]} for key, each in assets.items()}}, platform=None)


def products() -> None:
    with tarfile.open("scene.tar", "w") as archive:
        archive.add(Path(LANDSAT["assets"]["red"]["href"]).parent, ".")
    Path("cut.tar").write_bytes(Path("scene.tar").read_bytes()[:30000])
    folder = Path("my scene.SAFE/GRANULE/L2A/IMG_DATA")
    folder.mkdir(parents=True)
    for each in OLD["assets"].values():
        gdal.Translate(str(folder / Path(each["href"]).with_suffix(".jp2").name), each["href"],
                       format="JP2OpenJPEG", creationOptions=["REVERSIBLE=YES", "QUALITY=100"])
    shutil.copy(next(folder.glob("*B02*.jp2")), "one band.jp2")
    Path("my scene.SAFE/MTD_MSIL2A.xml").write_text(
        "<n><BOA_QUANTIFICATION_VALUE>10000</BOA_QUANTIFICATION_VALUE></n>")


def warped() -> None:
    """GDAL's own means, of a scene that has a gap in one fine band."""
    gap = np.ones((240, 240), "u2")
    gap[200, 201] = 0
    assets = {**OLD["assets"], "B04": rewritten(OLD["assets"]["B04"], "gap/B04.tif",
                                                lambda numbers: numbers * gap)}
    save("gap", OLD, assets)
    for size in (10, 20, 30):
        os.mkdir(f"warped{size}")
        for key, each in OLD["assets"].items():
            gdal.Warp(f"warped{size}/{key}.tif", each["href"], xRes=size, yRes=size,
                      resampleAlg="max" if key == "SCL" else "average")
        save(f"warped{size}", OLD, {key: {**each, "href": f"warped{size}/{key}.tif"}
                                    for key, each in OLD["assets"].items()})


offsets()
layouts()
hls()
products()
warped()
