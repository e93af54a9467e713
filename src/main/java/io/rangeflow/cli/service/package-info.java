/** The commands that run the service or talk to it: {@code run}, {@code demo}, {@code bridge} and {@code export}. */
@NullMarked
package io.rangeflow.cli.service;

import org.jspecify.annotations.NullMarked;
