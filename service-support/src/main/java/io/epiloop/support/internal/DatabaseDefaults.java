package io.epiloop.support.internal;

import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigSourceFactory;
import io.smallrye.config.PropertiesConfigSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.spi.ConfigSource;

/**
 * Gives each data source of a service the settings that let it get over a connection that has gone silent. They cannot
 * stand in a shared properties file, because their keys hold the data source's name, and two services have none.
 */
public final class DatabaseDefaults implements ConfigSourceFactory {
    private static final String TIMEOUT_SECONDS = "${epiloop.database-timeout-seconds}";

    private static final Map<String, String> SETTINGS = Map.of(
            // Without a timeout, the driver waits for a lost reply for ever.
            "additional-jdbc-properties.socketTimeout",
            TIMEOUT_SECONDS,
            "additional-jdbc-properties.tcpKeepAlive",
            "true",
            // The server must give up too, or the lost session keeps its locks and the next try waits for them.
            "new-connection-sql",
            "set idle_in_transaction_session_timeout = '" + TIMEOUT_SECONDS + "s';"
                    + " set tcp_user_timeout = '" + TIMEOUT_SECONDS + "s';"
                    + " set tcp_keepalives_idle = " + TIMEOUT_SECONDS + "; set tcp_keepalives_interval = 5",
            // The idle connections are usually lost together. A short check spares a whole timeout for each.
            "foreground-validation-interval",
            "2S",
            "validation-query-timeout",
            "2S",
            // After a failover, a connection may still lead to a server that has become read-only.
            "max-lifetime",
            "10M");

    @Override
    public Iterable<ConfigSource> getConfigSources(ConfigSourceContext context) {
        Map<String, String> values = new HashMap<>();
        context.iterateNames().forEachRemaining(name -> {
            if (name.matches("quarkus\\.datasource\\.\\w+\\.db-kind")) {
                SETTINGS.forEach((key, value) -> values.put(name.replace("db-kind", "jdbc." + key), value));
            }
        });
        return List.of(new PropertiesConfigSource(values, "epiloop database defaults", ConfigSource.DEFAULT_ORDINAL));
    }
}
