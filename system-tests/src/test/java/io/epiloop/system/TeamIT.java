package io.epiloop.system;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** A team's work on one server: its tokens, its list of runs and its web page. All the tests share that server. */
@Tag("long")
class TeamIT {
    @TempDir
    static Path folder;

    private static TeamServer server;

    @BeforeAll
    static void serve() throws Exception {
        server = new TeamServer(folder);
        server.start();
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    @Nested
    class Tokens extends TokenFlows {
        Tokens() {
            super(TeamIT.server);
        }
    }

    @Nested
    class Runs extends RunListFlows {
        Runs() {
            super(TeamIT.server);
        }
    }

    @Nested
    class Page extends PageFlows {
        Page() {
            super(TeamIT.server);
        }
    }
}
