package io.epiloop.support.internal.access;

import io.epiloop.scenario.Datasets;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/**
 * Makes the secrets of named tokens, and finds whose a secret is. Only its SHA-256 is stored. A secret has 256 random bits, so it
 * needs no salt and no slow hash.
 */
public final class NamedTokens {
    private static final String PREFIX = "epiloop_";
    private static final int RANDOM_BYTES = 32;
    private static final Pattern SECRET = Pattern.compile(PREFIX + "[0-9a-f]{" + 2 * RANDOM_BYTES + "}");

    private NamedTokens() {}

    public static String newSecret() {
        byte[] bytes = new byte[RANDOM_BYTES];
        new SecureRandom().nextBytes(bytes);
        return PREFIX + HexFormat.of().formatHex(bytes);
    }

    /** Other text is refused without asking the database. */
    public static boolean looksLikeSecret(String text) {
        return SECRET.matcher(text).matches();
    }

    public static String hash(String secret) {
        return Datasets.sha256(secret.getBytes(StandardCharsets.UTF_8));
    }

    /** Nothing is cached, so a revoked token stops working at once in every instance of every service. */
    public static Optional<Caller> holderOf(String secret, DataSource database) {
        try (Connection connection = database.getConnection();
                PreparedStatement query =
                        connection.prepareStatement("select name, role from runs.token where sha256 = ?")) {
            query.setString(1, hash(secret));
            try (ResultSet row = query.executeQuery()) {
                return row.next()
                        ? Optional.of(new Caller(row.getString("name"), Role.of(row.getString("role"))))
                        : Optional.empty();
            }
        } catch (SQLException e) {
            throw new IllegalStateException("the tokens cannot be read", e);
        }
    }
}
