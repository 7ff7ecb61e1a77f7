/** Sequential quadratic programming for large sparse nonlinear programs. */
module org.qpblu.sqp {
    requires transitive org.qpblu.core;
    requires org.slf4j;
    requires static org.jspecify;

    exports org.qpblu.sqp;
    exports org.qpblu.sqp.ampl;
}
