package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayList;
import java.util.List;

/** A node in a {@link Settlement}: its links, and the place that is being tried for it. */
final class Member {
    /** The mean cost of a link from which a member is troubled. Noise alone gives half of it. */
    private static final double TROUBLE = 1;

    final Node node;
    final Landscape landscape;
    final Vector3 place = new Vector3();

    /** The place to go back to when a trial fails. */
    final Vector3 kept = new Vector3();

    /** The members that it has links to. */
    final List<Member> neighbours = new ArrayList<>();

    /** Whether it is waiting to be placed again, during which its links do not count. */
    boolean lifted;

    /** Whether a repair has taken it in already. */
    boolean repaired;

    /** Whether an arrangement about as good has it somewhere else. */
    boolean flexible;

    /** The way to that other place. */
    final Vector3 leeway = new Vector3();

    /** Each link's term, with the member at its other end. Links to anyone else stay as they are. */
    private final List<Term> moving = new ArrayList<>();

    /** From each neighbour's place to the centre of its term. */
    private final List<Vector3> leads = new ArrayList<>();

    private final Vector3 centre = new Vector3();
    private final Landscape.Spot spot = new Landscape.Spot();

    Member(Node node, Landscape landscape) {
        this.node = node;
        this.landscape = landscape;
    }

    /** Takes the node's links. Each member's device must have its index in {@code group} as its slot. */
    void survey(List<Member> group, Space space) {
        place.set(node.track.position);
        landscape.survey(node, Device.NEVER, place, Agility.restlessness(node.track, true), true, space);
        for (int k = 0; k < landscape.terms.size(); k++) {
            Term term = landscape.terms.get(k);
            Link link = node.links.get(term.source);
            // Each place is that of its track's time, so both ends are carried by their velocities to the link's.
            Vector3 lead = new Vector3();
            lead.set(term.x, term.y, term.z);
            lead.add(Times.seconds(node.track.time - link.time), node.track.velocity);
            term.follow(lead);
            if (link.peer.slot >= 0) {
                Member neighbour = group.get(link.peer.slot);
                lead.add(-1, neighbour.node.track.position);
                moving.add(term);
                neighbours.add(neighbour);
                leads.add(lead);
            }
        }
    }

    /** Moves its terms to where its neighbours are now. */
    void listen() {
        for (int k = 0; k < moving.size(); k++) {
            centre.set(neighbours.get(k).place);
            centre.add(1, leads.get(k));
            moving.get(k).follow(centre);
        }
    }

    /** Sets {@code into} to the links whose other end has a place. */
    void placedLinks(Landscape into) {
        listen();
        into.terms.clear();
        into.size = landscape.size;
        into.level.set(landscape.level);
        for (int k = 0; k < landscape.terms.size(); k++) {
            Term term = landscape.terms.get(k);
            int at = moving.indexOf(term);
            if (at < 0 || !neighbours.get(at).lifted) {
                into.terms.add(term.source).set(term);
            }
        }
    }

    int placedLinkCount() {
        int count = landscape.terms.size();
        for (Member neighbour : neighbours) {
            count -= neighbour.lifted ? 1 : 0;
        }
        return count;
    }

    /** The cost of its links. One to an outsider counts twice, as the others do by being counted at both ends. */
    double cost() {
        listen();
        spot.place.set(place);
        landscape.appraise(spot);
        double inner = 0;
        for (Term term : moving) {
            inner += term.cost();
        }
        return 2 * spot.cost - inner;
    }

    /** Its links to certain peers outside the group, aimed at its place. */
    List<Term> outwardLinks() {
        List<Term> outward = new ArrayList<>();
        for (int k = 0; k < landscape.terms.size(); k++) {
            Term term = landscape.terms.get(k);
            if (term.firm && !moving.contains(term)) {
                term.aim(place);
                outward.add(term);
            }
        }
        return outward;
    }

    /** Whether it is in doubt, or misfits by more than a blocked path or two would explain. */
    boolean isTroubled() {
        cost();
        return !node.device.certain || spot.cost > TROUBLE * landscape.terms.size();
    }
}
