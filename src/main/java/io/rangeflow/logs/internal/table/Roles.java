package io.rangeflow.logs.internal.table;

import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.table.ColumnSpec.Item;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which column of a table holds what: as the user said, and for the rest by the headings. */
public final class Roles {
    /** A column of ranges to one peer, from one node or, if that is null, from the row's. */
    public record Link(int index, @Nullable String node, String peer) {}

    private static final List<String> NANOSECOND_PARTS = List.of("nsec", "nsecs", "nanosec");

    private final Table table;
    private final String flag;
    private final boolean inOrder;
    private final Map<Field, Integer> found = new EnumMap<>(Field.class);
    private final Set<Field> stated = EnumSet.noneOf(Field.class);
    private final Set<Integer> taken = new HashSet<>();
    private final List<Link> links = new ArrayList<>();

    /** {@code flag} is the option that gave {@code spec}, for messages. */
    public Roles(Table table, ColumnSpec spec, String flag) {
        this.table = table;
        this.flag = flag;
        inOrder = spec.isInOrder();
        if (inOrder && spec.items().size() > table.columns().size()) {
            throw table.refusal(flag + " lists " + spec.items().size() + " columns, and the file has "
                    + table.columns().size());
        }
        for (int i = 0; i < spec.items().size(); i++) {
            Item item = spec.items().get(i);
            int index = item.heading() == null ? i : headed(item.heading());
            taken.add(index);
            if (item.field() != null) {
                found.put(item.field(), index);
                stated.add(item.field());
            } else if (item.peer() != null) {
                links.add(new Link(index, item.node(), item.peer()));
            }
        }
    }

    /** Accepts the headings that go by a usual name of one of the fields, or that the spec names. */
    public static Predicate<Column> expecting(ColumnSpec spec, Field... fields) {
        return column -> Stream.of(fields).anyMatch(field -> field.rank(column) >= 0) || spec.names(column);
    }

    /** The column of nanoseconds that ROS writes beside a column of whole seconds, or -1. */
    public static int nanosecondPart(Table table, int seconds) {
        boolean paired = seconds + 1 < table.columns().size()
                && NANOSECOND_PARTS.contains(table.columns().get(seconds + 1).unit())
                && table.columns().get(seconds).unit().startsWith("sec");
        return paired ? seconds + 1 : -1;
    }

    /** The column of the first of these fields that the table has, or -1. No column is given out for two fields. */
    public int find(Field... fields) {
        for (Field field : fields) {
            int index = found.computeIfAbsent(field, this::search);
            if (index >= 0) {
                return index;
            }
        }
        return -1;
    }

    public int require(String example, Field... fields) {
        int index = find(fields);
        if (index < 0) {
            throw missing(fields[0].label(), example);
        }
        return index;
    }

    /** Takes the spare column with this key for a purpose of the caller's; -1 if there is none. */
    public int claim(String key) {
        int index = spare().stream()
                .filter(spare -> table.columns().get(spare).key().equals(key))
                .findFirst()
                .orElse(-1);
        taken.add(index);
        return index;
    }

    /** Whether one of the first rows fills a column that could hold each field, so that both belong to one record. */
    public boolean areTogether(Field one, Field other) {
        return table.sample().stream().anyMatch(row -> fills(row, one) && fills(row, other));
    }

    private boolean fills(Row row, Field field) {
        int known = found.getOrDefault(field, -1);
        return known >= 0
                ? !row.isEmpty(known)
                : spare().stream()
                        .anyMatch(index -> !row.isEmpty(index)
                                && field.rank(table.columns().get(index)) >= 0);
    }

    /** How many columns could hold the field. Unlike {@link #find} it takes none, and has nothing to say of rivals. */
    public int candidates(Field field) {
        return found.getOrDefault(field, -1) >= 0
                ? 1
                : (int) spare().stream()
                        .filter(index -> field.rank(table.columns().get(index)) >= 0)
                        .count();
    }

    /** Keeps a field from being looked for, unless the user has said where it is. */
    public void ruleOut(Field field) {
        found.putIfAbsent(field, -1);
    }

    /** Whether the user said which column holds the field. */
    public boolean isStated(Field field) {
        return stated.contains(field);
    }

    /** The option by which the user says what the columns hold. */
    public String flag() {
        return flag;
    }

    public List<Link> links() {
        return links;
    }

    /** The columns that nothing has claimed; none if the user listed the columns in order. */
    public List<Integer> spare() {
        return IntStream.range(0, inOrder ? 0 : table.columns().size())
                .filter(index -> !taken.contains(index))
                .boxed()
                .toList();
    }

    public BadFileException missing(String role, String example) {
        if (inOrder) {
            return table.refusal(flag + " gives no column the role " + role);
        }
        if (!table.hasHeader()) {
            return table.refusal("has no header; say what its "
                    + table.columns().size() + " columns hold, as in " + flag + " " + example);
        }
        return table.refusal(
                "has no " + role + " column among " + headings() + "; name it with " + flag + " " + role + "=HEADING");
    }

    public String headings() {
        return Quote.list(table.columns().stream().map(Column::name).toList());
    }

    private int search(Field field) {
        List<Column> columns = table.columns();
        List<Integer> fitting = new ArrayList<>(spare());
        fitting.removeIf(index -> field.rank(columns.get(index)) < 0);
        fitting.removeIf(index -> index > 0 && nanosecondPart(table, index - 1) == index);
        if (fitting.isEmpty()) {
            return -1;
        }
        fitting.sort(Comparator.comparingInt(index -> field.rank(columns.get(index))));
        Column best = columns.get(fitting.get(0));
        if (fitting.size() > 1) {
            Column rival = columns.get(fitting.get(1));
            String cure = flag + " " + field.label() + "=HEADING";
            if (field.rank(best) == field.rank(rival) && best.unit().equals(rival.unit())) {
                throw table.refusal("columns " + Quote.of(best.name()) + " and " + Quote.of(rival.name())
                        + " could each be the " + field.label() + "; rename one, or choose with " + cure);
            }
            if (!(best.key().equals("z") && rival.key().equals("altitude"))) {
                table.warn("the " + field.label() + " is read from column " + Quote.of(best.name()) + ", not "
                        + Quote.of(rival.name()) + "; to change that, give " + cure);
            }
        }
        taken.add(fitting.get(0));
        return fitting.get(0);
    }

    private int headed(String heading) {
        List<Column> columns = table.columns();
        return IntStream.range(0, columns.size())
                .filter(index -> ColumnSpec.matches(heading, columns.get(index)))
                .boxed()
                .min(Comparator.comparing(index -> !columns.get(index).name().equals(heading)))
                .orElseThrow(() -> table.refusal(
                        table.hasHeader()
                                ? flag + " names " + Quote.of(heading) + ", which is not among " + headings()
                                : "has no header, so " + flag + " must list the columns in order"));
    }
}
