module consumer {
    requires org.qpblu.core;
}
