/** Sparse matrices, the factor interface and the factorization kernels. */
@SuppressWarnings("module") // The solvers' modules are compiled after this one.
module org.qpblu.kernels {
    requires org.slf4j;
    requires static org.jspecify;

    exports org.qpblu.arrays to
            org.qpblu.core,
            org.qpblu.sdp;
    exports org.qpblu.dense to
            org.qpblu.core,
            org.qpblu.sdp;
    exports org.qpblu.matrix;
    exports org.qpblu.spi;
    exports org.qpblu.spi.ordering;

    uses org.qpblu.spi.Kernel;

    provides org.qpblu.spi.Kernel with
            org.qpblu.catalog.ProductionKernel.Ldl,
            org.qpblu.catalog.ProductionKernel.Dense,
            org.qpblu.studies.ldl.LdlStudy.Static,
            org.qpblu.studies.ldl.LdlStudy.LeastDegree,
            org.qpblu.studies.ldl.LdlStudy.BlockPivot,
            org.qpblu.studies.ldl.LdlStudy.Saddle,
            org.qpblu.catalog.ProductionKernel.Lu,
            org.qpblu.catalog.ProductionKernel.Pcg,
            org.qpblu.studies.iterative.IterativeStudy.Implicit,
            org.qpblu.studies.iterative.IterativeStudy.Augmented,
            org.qpblu.studies.iterative.IterativeStudy.Orthogonal,
            org.qpblu.studies.iterative.IterativeStudy.MinimumResidual,
            org.qpblu.studies.iterative.IterativeStudy.GeneralizedResidual,
            org.qpblu.bindings.UmfpackKernel,
            org.qpblu.bindings.SuperLuKernel,
            org.qpblu.bindings.MumpsKernel,
            org.qpblu.bindings.PardisoKernel,
            org.qpblu.bindings.EjmlKernel;
}
