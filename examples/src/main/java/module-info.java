/** Programs written against the public API of QPBLU. */
module org.qpblu.examples {
    requires java.management;
    requires org.qpblu.sqp;
    requires static org.jspecify;

    provides org.qpblu.spi.Kernel with
            org.qpblu.examples.kernel.GaussKernel;
}
