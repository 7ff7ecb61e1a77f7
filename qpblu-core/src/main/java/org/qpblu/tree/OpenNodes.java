package org.qpblu.tree;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that wait. They are taken by best bound while they fit their memory. Further ones go on a stack and are
 * taken first, which is a depth-first search and needs one node for each level.
 */
final class OpenNodes {
    private static final int NODE_BYTES = 100;

    private final PriorityQueue<Node> byBound = new PriorityQueue<>(
            Comparator.<Node>comparingDouble(node -> node.bound).thenComparingLong(node -> -node.number));
    private final ArrayDeque<Node> stack = new ArrayDeque<>();
    private final long room;
    private long count;

    OpenNodes(int integers, long bytes) {
        room = bytes / (NODE_BYTES + 2L * Double.BYTES * integers);
    }

    void add(Node node) {
        node.number = count++;
        if (stack.isEmpty() && byBound.size() < room) {
            byBound.add(node);
        } else {
            stack.push(node);
        }
    }

    @Nullable
    Node take() {
        return stack.isEmpty() ? byBound.poll() : stack.pop();
    }

    /** The least of their bounds; infinite if there are none. */
    double bound() {
        double least = byBound.isEmpty() ? Double.POSITIVE_INFINITY : byBound.element().bound;
        for (Node node : stack) {
            least = Math.min(least, node.bound);
        }
        return least;
    }
}
