package io.rangeflow.registry;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.avro.util.ClassSecurityValidator.ClassSecurityPredicate;
import org.jspecify.annotations.Nullable;

/** Avro loads only classes that it is told to trust. This adds ours to whatever the host application trusts. */
final class TrustedClasses {
    private static final Set<String> NAMES = ConcurrentHashMap.newKeySet();

    private static @Nullable ClassSecurityPredicate installed;

    private TrustedClasses() {}

    static synchronized void add(Schema schema) {
        collect(schema);
        ClassSecurityPredicate host = ClassSecurityValidator.getGlobal();
        if (!host.equals(installed)) {
            installed = ClassSecurityValidator.composite(host, type -> NAMES.contains(type.getName()));
            ClassSecurityValidator.setGlobal(installed);
        }
    }

    private static void collect(Schema schema) {
        switch (schema.getType()) {
            case RECORD -> {
                if (NAMES.add(SpecificData.getClassName(schema))) {
                    schema.getFields().forEach(field -> collect(field.schema()));
                }
            }
            case ENUM, FIXED -> NAMES.add(SpecificData.getClassName(schema));
            case UNION -> schema.getTypes().forEach(TrustedClasses::collect);
            case ARRAY -> collect(schema.getElementType());
            case MAP -> collect(schema.getValueType());
            default -> {}
        }
    }
}
