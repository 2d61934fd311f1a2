package io.unmix.internal.verdict;

/** What one check has found, and how grave that is. */
record Doubt(boolean grave, String code, String text) {}
