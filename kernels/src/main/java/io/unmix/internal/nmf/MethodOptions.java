package io.unmix.internal.nmf;

import java.io.Serializable;

/** The settings of one method of factorization. */
public sealed interface MethodOptions extends Serializable permits SgmOptions, UnimodalOptions {}
