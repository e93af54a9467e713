/** The records on the topics, generated from {@code schemas/}. A field that is optional there may be null here. */
package io.rangeflow.avro;
