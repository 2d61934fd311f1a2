"""Write one cube in every form that Unmix reads, with independent writers.

Usage: forms.py [MAT_FILE] DIRECTORY. The file holds Y (bands x pixels), nRow and nCol. Without
one, an oblong mixture of three spectra is made up, and saved in that way as matrix.mat.
"""

import os
import sys

import h5py
import netCDF4
import numpy as np
import scipy.io
from osgeo import gdal, gdal_array

gdal.UseExceptions()
mat = sys.argv[1] if len(sys.argv) > 2 else os.path.join(sys.argv[1], "matrix.mat")
if len(sys.argv) == 2:
    random = np.random.default_rng(1)
    spectra = 2500 + 2000 * np.sin(np.outer(np.arange(20), [0.1, 0.2, 0.3]) + [0, 2, 4])
    mixed = spectra @ random.dirichlet([1] * 3, 53 * 71).T + random.normal(0, 20, (20, 53 * 71))
    scipy.io.savemat(mat, {"Y": np.rint(mixed), "nRow": 53, "nCol": 71})
source = scipy.io.loadmat(mat)
lines, samples = int(source["nRow"].item()), int(source["nCol"].item())
matrix = source["Y"].astype("u2")
cube = np.ascontiguousarray(matrix.reshape(-1, lines, samples, order="F").transpose(1, 2, 0))
bands = cube.shape[2]
planes = np.ascontiguousarray(cube.transpose(2, 0, 1))
os.chdir(sys.argv[-1])


def with_gdal(name: str, driver: str, kind: str, *options: str) -> None:
    image = gdal_array.OpenArray(planes)
    gdal.Translate(name, image, format=driver, outputType=gdal.GetDataTypeByName(kind),
                   creationOptions=list(options), outputSRS="EPSG:32610",
                   outputBounds=[0, 30 * lines, 30 * samples, 0])


for interleave, kind in (("BSQ", "UInt16"), ("BIL", "Float32"), ("BIP", "Float64")):
    with_gdal(f"{interleave}.img", "ENVI", kind, f"INTERLEAVE={interleave}")
TILES = ("TILED=YES", "BLOCKXSIZE=32", "BLOCKYSIZE=48")
with_gdal("strips.tif", "GTiff", "UInt16")
with_gdal("band.tif", "GTiff", "Int32", "INTERLEAVE=BAND", "ENDIANNESS=BIG")
with_gdal("big.tif", "GTiff", "UInt16", "BIGTIFF=YES", *TILES)
with_gdal("lzw.tif", "GTiff", "UInt16", "COMPRESS=LZW")
with_gdal("lzw2.tif", "GTiff", "Int16", "COMPRESS=LZW", "PREDICTOR=2", "INTERLEAVE=BAND", *TILES)
with_gdal("lzw3.tif", "GTiff", "Float64", "COMPRESS=LZW", "PREDICTOR=3", "BIGTIFF=YES")
with_gdal("zip2.tif", "GTiff", "UInt16", "COMPRESS=DEFLATE", "PREDICTOR=2", "ENDIANNESS=BIG")
with_gdal("zip3.tif", "GTiff", "Float32", "COMPRESS=DEFLATE", "PREDICTOR=3", *TILES)
with_gdal("packbits.tif", "GTiff", "UInt16", "COMPRESS=PACKBITS", "INTERLEAVE=BAND")
with_gdal("zstd.tif", "GTiff", "UInt16", "COMPRESS=ZSTD")
with_gdal("cog.tif", "COG", "UInt16", "BLOCKSIZE=128")
with_gdal("gdal.nc", "netCDF", "Float32", "FORMAT=NC4", "COMPRESS=DEFLATE")

np.save("cube.npy", cube)
np.save("planes.npy", planes.astype(">f4"))
np.save("fortran.npy", np.asfortranarray(cube.astype("i8")))
scipy.io.savemat("cube.mat", {"cube": cube.astype("f4")}, do_compression=True)

with h5py.File("flat.h5", "w") as file:
    file["group/cube"] = cube.astype(">f8")
with h5py.File("chunks.h5", "w") as file:
    file.create_dataset("cube", data=planes, chunks=(7, 16, 24), compression="gzip", shuffle=True)
with h5py.File("latest.h5", "w", libver="latest") as file:
    file.create_dataset("cube", data=cube, chunks=(9, 9, bands), compression="lzf", fletcher32=True)
with h5py.File("lzf.h5", "w") as file:
    file.create_dataset("cube", data=cube, chunks=(4, 4, 3), compression="lzf", shuffle=True)
for name, array, options in (("cube73.mat", cube, {}), ("matrix73.mat", matrix, {"chunks": True})):
    with h5py.File(name, "w", userblock_size=512) as file:
        file.create_dataset("Y", data=array.T, **options).attrs["MATLAB_class"] = b"uint16"
        file["nRow"], file["nCol"] = [[float(lines)]], [[float(samples)]]
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

# EMIT's layout, with one flagged band and one that is all fill.
with netCDF4.Dataset("emit.nc", "w") as file:
    for name, length in (("downtrack", lines), ("crosstrack", samples), ("bands", bands + 2)):
        file.createDimension(name, length)
    reflectance = file.createVariable("reflectance", "f4", tuple(file.dimensions),
                                      fill_value=-9999, zlib=True, chunksizes=(8, 8, bands + 2))
    reflectance[:, :, :bands + 1] = np.dstack([cube, np.full((lines, samples), -0.01)])
    group = file.createGroup("sensor_band_parameters")
    group.createVariable("wavelengths", "f4", "bands")[:] = 400 + 10 * np.arange(bands + 2)
    group.createVariable("good_wavelengths", "u1", "bands")[:] = [1] * bands + [0, 1]
    file.createGroup("location").createVariable("lat", "f8", ("downtrack", "crosstrack"))[:] = 1

pixels = cube.reshape(-1, bands)
np.save("list.npy", pixels)
np.savetxt("list.csv", pixels, "%d", ",")
