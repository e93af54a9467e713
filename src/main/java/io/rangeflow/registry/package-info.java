/** Avro records in Confluent's wire format, with their schemas in a Schema Registry. Start at {@link RegistrySerde}. */
@NullMarked
package io.rangeflow.registry;

import org.jspecify.annotations.NullMarked;
