package org.qpblu.cli.report;

/**
 * A finished picture.
 *
 * @param name the name of its file, without the ending
 */
public record Chart(Section section, String name, String title, byte[] png) {
    /** The part of the report in which a chart stands. */
    public enum Section {
        PROFILES,
        SHIFTS,
        GROWTH
    }
}
