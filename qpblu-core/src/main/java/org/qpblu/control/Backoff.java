package org.qpblu.control;

/** Skips a gamble for a while after it has failed, and for twice as long after each further failure. */
public final class Backoff {
    private final int longest;
    private int pause;
    private int nextPause;

    /** A pause lasts for at most so many turns. */
    public Backoff(int longest) {
        this.longest = longest;
    }

    /** Whether to try at this turn. */
    public boolean allows() {
        boolean allowed = pause == 0;
        pause -= allowed ? 0 : 1;
        return allowed;
    }

    /** Notes how a try has ended. */
    public void note(boolean succeeded) {
        pause = succeeded ? 0 : nextPause;
        nextPause = succeeded ? nextPause / 2 : Math.min(2 * nextPause + 1, longest);
    }

    /** Forgets all failures. */
    public void reset() {
        pause = 0;
        nextPause = 0;
    }
}
