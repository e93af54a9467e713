/** The topology as a running service, and the clients that feed and read it. Not part of the supported API. */
@NullMarked
package io.rangeflow.service.internal;

import org.jspecify.annotations.NullMarked;
