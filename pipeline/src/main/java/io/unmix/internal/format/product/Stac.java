package io.unmix.internal.format.product;

import io.unmix.internal.format.array.BandStack;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.ProcessingBaseline;
import io.unmix.internal.format.array.ProcessingBaseline.Claim;
import io.unmix.internal.format.sidecar.Description;
import io.unmix.internal.format.stac.Asset;
import io.unmix.internal.format.stac.Item;
import io.unmix.internal.format.stac.Items;
import io.unmix.internal.format.tiff.TiffFile;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A STAC Item whose bands are GeoTIFF files. Where it states no scale, as those of the USGS and of
 * HLS do not, the products that follow it in the catalogue know one by the files' names.
 */
final class Stac implements Product {
  private static final String FORMAT = "STAC Item";
  private static final Pattern BASELINE = Pattern.compile("_N(\\d{4})_");
  private static final double SATURATED = 65535;

  @Override
  public Optional<Location> named(Location path) {
    return Optional.of(path).filter(any -> Items.in(path.parent()).collection());
  }

  @Override
  public Optional<Raster> open(Location path, ReadOptions options, Catalogue.Opener opener)
      throws IOException {
    Items all = named(path).isEmpty() ? Items.in(path) : null;
    if (all != null && all.collection()) {
      throw path.refuse(
          "it holds "
              + all.byName().size()
              + " STAC Item(s). Name one, as in "
              + path.child(all.byName().keySet().iterator().next()));
    }
    // HLS delivers an Item with its files, which stands for those and not for their originals.
    Item item =
        Items.at(path).filter(any -> all == null || Catalogue.named(path).isEmpty()).orElse(null);
    if (item == null) {
      return Optional.empty();
    }
    ItemAssets assets = ItemAssets.of(item, options);
    List<Asset> bands = assets.bands();
    List<Raster> parts = new ArrayList<>();
    for (Asset asset : bands) {
      parts.add(
          described(
              opener.open(asset.file(), options.forPart("", options.notices())), asset, assets));
    }
    boolean msi = assets.sensor().name().equals("MSI");
    // Other providers' corrections have other names for their bands, and no offset of ESA's.
    boolean esa =
        msi && (!assets.code(bands.get(0), 0).isEmpty() || item.number("processing_baseline") > 0);
    Raster stack =
        BandStack.join(esa ? ofEsa(item, parts, options) : parts, assets.layers(), options);
    ImageInfo info = stack.info();
    Wavelengths light = info.wavelengths();
    String provider =
        item.names().contains("HLS.")
            ? "HLS "
            : msi ? "Sentinel-2 " : assets.sensor().name().isEmpty() ? "" : "Landsat ";
    return Optional.of(
        new DescribedRaster(
            info.named((info.calibration().scaled() ? provider : "") + FORMAT)
                .with(
                    new Wavelengths(
                        light.centres(), light.widths(), light.unit(), !provider.isEmpty()))
                .with(item.acquisition()),
            stack));
  }

  /** An Item that has a scale has the last word, unless it has lost Landsat's offset. */
  @Override
  public Optional<ImageInfo> describe(Encoding encoding) {
    return Optional.of(encoding.image().info())
        .filter(info -> info.format().endsWith(FORMAT) && info.calibration().scaled())
        .filter(info -> !info.format().startsWith("Landsat") || encoding.hasOffset(info));
  }

  private static Raster described(Raster image, Asset asset, ItemAssets assets) {
    ImageInfo info = image.info();
    if (info.bands() != asset.bands()
        && (asset.bands() > 0 || assets.centre(asset, 0) > 0)
        && info.bands() + asset.bands() > 1) {
      throw asset
          .item()
          .refuse(
              "describes another number of bands in "
                  + asset.key()
                  + " than the "
                  + info.bands()
                  + " of its file");
    }
    Function<IntToDoubleFunction, double[]> byBand =
        field -> IntStream.range(0, info.bands()).mapToDouble(field).toArray();
    double[] centres = byBand.apply(b -> assets.centre(asset, b));
    double[] widths = byBand.apply(b -> assets.width(asset, b));
    double[] gains = byBand.apply(b -> asset.number(b, "scale"));
    if (!info.type().integral()
        && gains[0] < 1
        && !asset.text(0, "data_type").startsWith("float")) {
      requireGiven(info, assets.options());
    }
    ImageInfo stated =
        new Description(
                info.file(),
                Arrays.stream(centres).allMatch(centre -> centre > 0)
                    ? new Wavelengths(
                        centres,
                        Arrays.stream(widths).allMatch(width -> width > 0) ? widths : new double[0],
                        "nm")
                    : Wavelengths.NONE,
                gains,
                byBand.apply(b -> asset.number(b, "offset")),
                new double[0],
                byBand.apply(b -> asset.number(b, "nodata")))
            .over(info);
    return new DescribedRaster(
        stated
            .with(
                stated
                    .calibration()
                    .withAlsoMissing(
                        info.type(), info.type().asStored(info.calibration().noData())))
            .withBandNames(
                IntStream.range(0, info.bands()).mapToObj(b -> assets.name(asset, b)).toList()),
        image);
  }

  /** Floating-point numbers in place of a provider's integers may have been scaled already. */
  private static void requireGiven(ImageInfo info, ReadOptions options) {
    if (!options.offsetGiven()) {
      throw info.file()
          .refuse(
              "its STAC Item describes integers, and it has been converted. Give --scale and --offset; for reflectance, 1 and 0");
    }
  }

  /** Sentinel-2's bands, with the offset that their numbers need, whatever the Item declares. */
  private static List<Raster> ofEsa(Item item, List<Raster> parts, ReadOptions options)
      throws IOException {
    ImageInfo first = parts.get(0).info();
    double gain = first.calibration().gains()[0];
    if (gain != 1 && Math.abs(gain / ProcessingBaseline.GAIN - 1) > 1e-4) {
      return parts;
    }
    if (!first.type().integral()) {
      requireGiven(first, options);
    }
    double offset =
        !options.offsetGiven() && holdsOffset(item, parts, options) ? ProcessingBaseline.OFFSET : 0;
    List<Raster> scaled = new ArrayList<>();
    for (Raster part : parts) {
      ImageInfo info = part.info();
      Calibration own = info.calibration().withAlsoMissing(info.type(), 0);
      Calibration esa =
          new Calibration(
              Spectra.filled(info.bands(), ProcessingBaseline.GAIN),
              Spectra.filled(info.bands(), offset),
              own.good(),
              own.noData(),
              own.missing());
      scaled.add(new DescribedRaster(Description.saturating(info.with(esa), SATURATED), part));
    }
    return scaled;
  }

  private static boolean holdsOffset(Item item, List<Raster> parts, ReadOptions options)
      throws IOException {
    Calibration stated = parts.get(0).info().calibration();
    boolean declared = stated.offsets()[0] < 0;
    Matcher name = BASELINE.matcher(item.names());
    double baseline =
        item.number("processing_baseline") > 0
            ? item.number("processing_baseline")
            : name.find() ? Integer.parseInt(name.group(1)) / 100.0 : Double.NaN;
    // A scale without the offset, or another type than ESA's, may mean that they are harmonized.
    boolean untouched = !stated.scaled() && parts.get(0).info().type() == SampleType.UINT16;
    Claim claim =
        ProcessingBaseline.claim(
            baseline, item::number, declared || untouched ? Claim.PRESENT : Claim.UNKNOWN);
    if (Double.isNaN(item.number("boa_offset_applied"))
        && !ProcessingBaseline.hasOffset(baseline)) {
      claim =
          declared
              ? (Double.isNaN(baseline) ? Claim.PRESENT : Claim.UNKNOWN)
              : stated.scaled() ? Claim.ABSENT : claim;
    }
    List<double[]> values = new ArrayList<>();
    for (Raster part : claim == Claim.ABSENT ? List.<Raster>of() : parts) {
      Collections.addAll(
          values,
          new Encoding(TiffFile.overview(part.info().file()), null, null).sample(part.info()));
    }
    boolean held =
        ProcessingBaseline.isIn(values.toArray(double[][]::new), claim)
            .orElseThrow(
                () ->
                    item.refuse(
                        "and its pixels leave open whether Sentinel-2's offset of 1000 is still in them. Search a collection that settles it, such as Earth Search's sentinel-2-c1-l2a; or run this Item alone, with --offset -0.1 if it is and --offset 0 if not"));
    if (!held && (declared || claim == Claim.PRESENT)) {
      options.note(
          "offset-applied",
          "Sentinel-2's offset has already been taken off "
              + item.id()
              + ", as its "
              + (claim == Claim.ABSENT ? "metadata states." : "darkest pixels show."));
    }
    return held;
  }
}
