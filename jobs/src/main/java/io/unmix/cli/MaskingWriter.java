package io.unmix.cli;

import io.unmix.internal.secret.Secrets;
import java.io.PrintWriter;

/** Passes on what is printed, without secrets. Each text must be printed in one piece. */
final class MaskingWriter extends PrintWriter {
  MaskingWriter(PrintWriter target) {
    super(target, true);
  }

  @Override
  public void write(String text, int offset, int length) {
    String shown = Secrets.masked(text.substring(offset, offset + length));
    super.write(shown, 0, shown.length());
  }
}
