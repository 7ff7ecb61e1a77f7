/** Semidefinite programs, nearest correlation matrices, and bounds for nonconvex QPs. */
module org.qpblu.sdp {
    requires transitive org.qpblu.core;
    requires static org.jspecify;

    exports org.qpblu.sdp;
}
