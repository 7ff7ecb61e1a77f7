package org.qpblu.cli.system;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.util.Locale;

/** Sends the library's log to standard error. Logback finds this as a service, which is far quicker than XML. */
public final class Logging extends ContextAwareBase implements Configurator {
    /** The system property that holds the least level shown. It is read when the library first asks for a logger. */
    public static final String LEVEL = "qpblu.log";

    /** For the service loader. */
    public Logging() {}

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                Level level = event.getLevel();
                String kind =
                        level.equals(Level.WARN) ? "warning" : level.toString().toLowerCase(Locale.ROOT);
                System.err.println("qpblu: " + kind + ": " + Terminal.printable(event.getFormattedMessage()));
            }
        };
        appender.setContext(context);
        appender.start();
        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.toLevel(System.getProperty(LEVEL), Level.WARN));
        root.addAppender(appender);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
