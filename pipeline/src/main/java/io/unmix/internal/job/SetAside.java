package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Hears what a reader has set aside because it does not fit the image. Only a job knows whether it
 * can do without that.
 */
final class SetAside implements Consumer<Notice> {
  private final Consumer<Notice> listener;
  private final Map<String, String> texts = new HashMap<>();

  SetAside(Consumer<Notice> listener) {
    this.listener = listener;
  }

  @Override
  public void accept(Notice notice) {
    texts.putIfAbsent(notice.code(), notice.text());
    listener.accept(notice);
  }

  /** Whether a notice of this code has come. */
  boolean has(String code) {
    return texts.containsKey(code);
  }

  /** The refusal of a job that needs what such a notice is about. */
  BadInputException refusal(String code, String remedy) {
    return new BadInputException(texts.get(code) + " " + remedy);
  }
}
