package io.epiloop.cli;

import io.epiloop.cli.internal.terminal.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "tokens",
        description = "List, create or revoke a server's named tokens. EPILOOP_TOKEN must be an administrator's.",
        footer = {"%nExample:", "  epiloop tokens --create dashboard --role reader"})
final class TokensCommand implements Callable<Integer> {
    @Option(
            names = "--create",
            paramLabel = "NAME",
            description = "Create a token, and print it. It is shown only once.")
    private @Nullable String created;

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            description = "What the new token may do: reader, submitter (the default) or administrator.")
    private @Nullable String role;

    @Option(names = "--revoke", paramLabel = "NAME", description = "Make a token stop working at once. Its runs stay.")
    private @Nullable String revoked;

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        if (role != null && created == null) {
            throw CommandFailure.badInput("--role is for a new token; add --create NAME");
        }
        if (created != null && revoked != null) {
            throw CommandFailure.badInput("give --revoke and --create in two commands");
        }
        ServerClient server = serverOptions.require();
        if (revoked != null) {
            server.revokeToken(revoked);
            System.err.println("Revoked the token " + revoked);
        } else if (created != null) {
            ServerClient.Token token = server.createToken(created, role);
            System.out.println(Terminal.printable(String.valueOf(token.token())));
            System.err.println(Terminal.printable("Created the token " + token.name() + ", with the role "
                    + token.role() + ". Its holder puts it in EPILOOP_TOKEN. It cannot be shown again."));
        } else {
            Terminal.printTable(
                    List.of("name", "role", "created"),
                    server.tokens().stream()
                            .map(token ->
                                    List.of(token.name(), token.role(), RunsCommand.wholeSeconds(token.createdAt())))
                            .toList());
        }
        return 0;
    }
}
