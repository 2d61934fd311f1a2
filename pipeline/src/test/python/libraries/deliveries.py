"""Writes libraries as their providers, spectrometers, ENVI and MATLAB deliver them."""

from typing import Any

import numpy as np
import scipy.io

from expected import expect, finish, refused, spectra, start, write

NAMES = ["soil", "leaf", "rock"]
BANDS = np.arange(350, 2501, 50)
VALUES = spectra(3, len(BANDS))


def lines(form: str, *columns: Any) -> list[str]:
    return [form % row for row in zip(*columns)]


def usgs() -> None:
    def record(file: str, title: str, values: Any) -> str:
        return write(file, [f" splib07a Record=17: {title}", *lines("%15.7e", values)])

    values = VALUES.copy()
    values[:, 0] = np.nan
    for root, chapter in (("flat", ""), ("tree", "ChapterM_Minerals/")):
        axis = record(f"{root}/splib07a_Wavelengths_ASD_0.35-2.5_microns.txt",
                      "Wavelengths ASD 0.35-2.5 microns", BANDS / 1000)
        record(f"{root}/splib07a_Wavelengths_BECK.txt", "Wavelengths BECK 0.2-3 microns", [0.2, 3])
        record(f"{root}/splib07a_Bandpass_(FWHM)_ASDFR.txt", "Bandpass (FWHM) ASDFR", BANDS / 1e5)
        for i, row in enumerate(np.nan_to_num(values, nan=-1.23e34)):
            record(f"{root}/{chapter}splib07a_{i}_ASDFRa_AREF.txt",
                   f"{NAMES[i]} HS{i}.3B        ASDFRa AREF", row)
        expect(f"{root}/{chapter}*.txt", [f"{name} HS{i}.3B" for i, name in enumerate(NAMES)],
               values, BANDS,
               metadata={"material": NAMES, "chapter": ["Minerals" if chapter else ""] * 3})
        refused(axis, "is no spectrum")
    expect(record("far/away/alone.txt", "Talc GDS23   BECKa AREF", VALUES[0]), ["Talc GDS23"],
           VALUES[:1])
    expect(write("talc.asc", [
        "USGS Digital Spectral Library splib06a", "line 15 title", "-" * 52, "Talc GDS23   AREF",
        "copy of splib05a r 184", "-1.23e34 0.5 0.0",
        *lines("%15.6f%15.6f%15.6f", BANDS / 1000, VALUES[0], VALUES[0] / 50)]),
        ["Talc GDS23 AREF"], VALUES[:1], BANDS)


def ecostress() -> None:
    for i, (name, row) in enumerate(zip(NAMES, VALUES)):
        order = slice(None, None, 1 if i else -1)
        write(f"eco/{i}.spectrum.txt", [
            f"Name: Test {name}", f"Type: type {i % 2}", "Sample No.: 1",
            "Description: Sieved to 45 µm, and dried at", "105 degrees.",
            "X Units: Wavelength (micrometers)", "Y Units:Reflectance (percent)",
            f"Number of X Values: {len(BANDS)}", "Additional Information: none", "",
            *lines("%7.4f\t%7.4f", BANDS[order] / 1000, 100 * row[order])], "latin-1", "\r\n")
        write(f"eco/{i}.ancillary.txt", [f"Name: Test {name}", "Chemistry: none"])
    expect("eco/*", [f"Test {name}" for name in NAMES], VALUES, BANDS,
           metadata={"type": ["type 0", "type 1", "type 0"]})


def plots() -> None:
    def plot(file: str, titles: list[str], values: Any) -> str:
        return write(file, [
            "ENVI ASCII Plot File [Wed Jan 01 00:00:00 2020]",
            *(f"Column {i + 1}: {title}" for i, title in enumerate(titles)),
            *lines("  %.6f" * (len(values) + 1), BANDS, *values)])

    expect(plot("plot.txt", ["Wavelength", "soil~~1", "leaf~~2##255,0,0", "rock"], VALUES),
           NAMES, VALUES, BANDS)
    names = ["X:12 Y:7", "Mean 'Grass' at HySpex wavelengths (17;18)", "a.txt:C2"]
    expect(plot("pixels.txt", ["X Axis", *names], VALUES), names, VALUES, BANDS)
    kinds = ["Min", "Mean-StdDev", "Mean", "Mean+StdDev", "Max"]
    expect(plot("region.txt", ["Wavelength", *(f"{kind}: ROI #8~~2" for kind in kinds)],
                np.outer([0.5, 0.9, 1, 1.1, 1.5], VALUES[1])), ["Mean: ROI #8"], VALUES[1:2], BANDS)
    expect(plot("twice.txt", ["Wavelength", "a", "Wavelength", "b"], [VALUES[0], BANDS, VALUES[1]]),
           ["a", "b"], VALUES[:2], BANDS)
    refused(plot("short.txt", ["Wavelength", *NAMES], VALUES[:2]), "should hold 4")


def spectrometers() -> None:
    panel = np.linspace(60, 90, len(BANDS))
    data = [lines("%6.1f\t%.6E\t%.6E\t%8.4f", BANDS, panel, panel * v, 100 * v) for v in VALUES]
    head = ["Comment: ", "Version: 2.3", f"Channels: {len(BANDS)}", "Columns [4]:", "Data:"]
    sed = [*head, "Wvl\tRad. (Ref.)\tRad. (Target)\tReflect. %", *data[0]]
    sig = ["/*** Spectra Vista SIG Data ***/", "name= x.sig", "units= Radiance, Radiance", "data= "]
    files = [write("field/soil.sed", sed, end="\r\n"),
             write("field/leaf.sig", [*sig, *(row.replace("\t", "  ") for row in data[1])]),
             write("field/rock.sig", [*sig, *(row.replace(".", ",") for row in data[2])])]
    expect(files, NAMES, VALUES, BANDS, metadata={"file": ["soil.sed", "leaf.sig", "rock.sig"]})
    expect([files[0], "field/*"], NAMES, VALUES, BANDS)
    expect(write("ratio.sed", [*head, "Wvl\tReflect. [1.0]", *lines("%d\t%f", BANDS, VALUES[0])]),
           ["ratio"], VALUES[:1], BANDS)
    expect(write("saved.csv", [row.replace("\t", ",") for row in sed[len(head):]]),
           ["saved"], VALUES[:1], BANDS)
    energy = lines("%d\t%f\t%f", BANDS, np.full(len(BANDS), 50), 50 * VALUES[0])
    expect(write("energy.sed", [*head, "Wvl\tRad. (Ref.)\tRad. (Target)", *energy]),
           ["energy"], VALUES[:1], BANDS, notice="dividing")
    refused(write("cut.sed", sed[:-3]), "truncated")
    refused("field/*.asd", "no file matches")


def envi() -> None:
    tables = {"ordered": ["spectra names,level_1", "soil,ground", "leaf,plant", "rock,stone"],
              "shuffled": ["level_1;Name", "stone;rock", "ground;soil", "plant;leaf"]}
    for name, table in tables.items():
        write(f"{name}/x.csv", table)
        write(f"{name}/x.hdr", [
            "ENVI", f"samples = {len(BANDS)}", "lines = 3", "bands = 1", "data type = 5",
            "file type = ENVI Spectral Library", "byte order = 0", "interleave = bsq",
            "spectra names = {soil, leaf, rock}",
            "wavelength = {" + ", ".join(map(str, BANDS)) + "}"])
        VALUES.astype("<f8").tofile(f"{name}/x.sli")
        for file in ("x.sli", "x.hdr", "*"):
            expect(f"{name}/{file}", NAMES, VALUES, BANDS,
                   metadata={"level_1": ["ground", "plant", "stone"]})


def arrays() -> None:
    for kind, names in (("chars", np.array(NAMES)), ("cells", np.array(NAMES, dtype=object))):
        scipy.io.savemat(kind + ".mat", {"authors": np.array(["Ann", "Bob", "Cyd"]), "M": VALUES.T,
                                         "names": names, "wavelength": BANDS, "class": [1, 2, 1]})
        expect(kind + ".mat", NAMES, VALUES, BANDS, metadata={"class": ["1", "2", "1"]})
    scipy.io.savemat("authors.mat", {"authors": np.array(["Ann", "Bob", "Cyd"]), "M": VALUES.T})
    expect("authors.mat", None, VALUES)
    scipy.io.savemat("stacked.mat", {"M": np.vstack([VALUES, BANDS]).T, "names": NAMES})
    expect("stacked.mat", NAMES, VALUES, BANDS)
    np.save("stacked.npy", np.vstack([BANDS, VALUES]))
    expect("stacked.npy", None, VALUES, BANDS, notice="for the wavelengths")


def one_table_each() -> None:
    files = [write(f"each/{name}.csv", ["wavelength,reflectance", *lines("%d,%f", BANDS, row)])
             for name, row in zip(NAMES, VALUES)]
    expect(files, NAMES, VALUES, BANDS)
    scaled = write("scaled.csv", ["wavelength,tar", *lines("%d,%f", BANDS, 1e4 * VALUES[1])])
    expect([files[0], scaled], ["soil", "tar"], [VALUES[0], 1e4 * VALUES[1]], BANDS)


if __name__ == "__main__":
    start()
    usgs()
    ecostress()
    plots()
    spectrometers()
    envi()
    arrays()
    one_table_each()
    finish()
