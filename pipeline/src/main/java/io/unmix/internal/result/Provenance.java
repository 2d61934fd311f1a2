package io.unmix.internal.result;

import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import java.nio.charset.StandardCharsets;
import java.util.UUID;

/**
 * What a result is made from.
 *
 * @param fingerprint a hash of the input and the options
 * @param method a hash of what the images of one batch have in common
 * @param identity tells the image's file from others, by whichever path it was named
 * @param step the image's place in its file's series, counted from 1; or 0
 * @param inputs the image's files, which must stay as they are until the commit
 */
public record Provenance(
    String fingerprint, String method, String identity, int step, Inputs inputs) {
  /** The identity of a file. It is a hash, since a path may hold a secret. */
  public static String identityOf(Location file) {
    return UUID.nameUUIDFromBytes(file.canonical().getBytes(StandardCharsets.UTF_8)).toString();
  }
}
