/** Sparse matrices, the factor interface and the factorization kernels. */
@SuppressWarnings("module") // The solver's module is compiled after this one.
module org.qpblu.kernels {
    requires org.slf4j;
    requires static org.jspecify;

    exports org.qpblu.arrays to
            org.qpblu.core;
    exports org.qpblu.matrix;
    exports org.qpblu.spi;

    uses org.qpblu.spi.Kernel;

    provides org.qpblu.spi.Kernel with
            org.qpblu.ldl.LdlKernel.Sparse,
            org.qpblu.ldl.LdlKernel.Dense,
            org.qpblu.ldl.LdlKernel.Static,
            org.qpblu.ldl.LdlKernel.LeastDegree,
            org.qpblu.ldl.LdlKernel.BlockPivot,
            org.qpblu.ldl.LdlKernel.Saddle,
            org.qpblu.lu.LuKernel,
            org.qpblu.iterative.IterativeKernel.Projected,
            org.qpblu.iterative.IterativeKernel.Implicit,
            org.qpblu.iterative.IterativeKernel.Augmented,
            org.qpblu.iterative.IterativeKernel.Orthogonal,
            org.qpblu.iterative.IterativeKernel.MinimumResidual,
            org.qpblu.bindings.UmfpackKernel,
            org.qpblu.bindings.SuperLuKernel,
            org.qpblu.bindings.MumpsKernel,
            org.qpblu.bindings.PardisoKernel,
            org.qpblu.bindings.EjmlKernel;
}
