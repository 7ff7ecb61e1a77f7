/** A block-LU active-set solver for large sparse quadratic programs. */
@SuppressWarnings("requires-automatic") // Hipparchus and EJML have no module descriptors.
module org.qpblu.core {
    requires transitive org.qpblu.kernels;
    requires org.slf4j;
    requires static ejml.core;
    requires static hipparchus.core;
    requires static hipparchus.optim;
    requires static ojalgo;
    requires static org.apache.commons.compress;
    requires static org.jspecify;
    requires static org.tukaani.xz;

    exports org.qpblu;
    exports org.qpblu.adapter;
    exports org.qpblu.io;
    exports org.qpblu.model;
}
