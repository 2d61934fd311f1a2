package io.unmix.cli;

import io.unmix.internal.secret.Secrets;
import java.io.PrintWriter;
import java.io.Writer;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.StringLayout;
import org.apache.logging.log4j.core.appender.ConsoleAppender;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;

/** Passes on what is printed, without secrets. Each text must be printed in one piece. */
final class MaskingWriter extends PrintWriter {
  MaskingWriter(PrintWriter target) {
    super(target, true);
  }

  /** Sends through such a writer what Spark's log would print on the console. */
  static void maskLog() {
    LoggerConfig root = LoggerContext.getContext(false).getConfiguration().getRootLogger();
    for (Appender plain : root.getAppenders().values()) {
      if (plain instanceof ConsoleAppender && plain.getLayout() instanceof StringLayout layout) {
        Writer masking = new MaskingWriter(new PrintWriter(System.err));
        Appender masked =
            WriterAppender.createAppender(layout, null, masking, plain.getName(), false, true);
        masked.start();
        root.removeAppender(plain.getName());
        root.addAppender(masked, null, null);
      }
    }
  }

  @Override
  public void write(char[] text, int offset, int length) {
    write(new String(text, offset, length));
  }

  @Override
  public void write(String text, int offset, int length) {
    String shown = Secrets.masked(text.substring(offset, offset + length));
    super.write(shown, 0, shown.length());
  }
}
