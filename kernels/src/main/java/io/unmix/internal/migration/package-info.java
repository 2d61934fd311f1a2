/**
 * Brings what earlier versions stored into today's layout, so that no reader needs to know another.
 * Each migration works on the stored JSON or table alone, and depends on none of today's defaults.
 */
@NullMarked
package io.unmix.internal.migration;

import org.jspecify.annotations.NullMarked;
