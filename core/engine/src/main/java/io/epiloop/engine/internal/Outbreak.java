package io.epiloop.engine.internal;

import io.epiloop.engine.internal.network.DailyCensus;
import io.epiloop.engine.internal.network.InfectionChances;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.Person;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.internal.network.Transmission;
import io.epiloop.engine.internal.network.response.ContactHistory;
import io.epiloop.engine.internal.network.response.TestTraceQuarantine;
import io.epiloop.engine.internal.network.response.VaccinationCampaign;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All of a network's replicate that grows with the epidemic. */
final class Outbreak {
    final People people;
    final DailyCensus census;
    final InfectionChances chances;
    final ContactHistory contacts;
    final @Nullable VaccinationCampaign campaign;
    final TestTraceQuarantine response;
    final Transmission transmission;

    Outbreak(NetworkContext context, RandomKeys keys, int replicate, double[] slots) {
        people = new People(context.residents);
        census = new DailyCensus(context.days, context.society);
        chances = new InfectionChances(context, keys, replicate, slots);
        contacts = new ContactHistory(context, keys, people, chances);
        campaign = context.society.vaccination() == null
                ? null
                : new VaccinationCampaign(context, keys, people, census, chances);
        response = new TestTraceQuarantine(context, keys, people, census, contacts, onConfirmation(campaign));
        transmission = new Transmission(context, keys, people, census, chances, response::noteInfection);
    }

    /** A copy, made between two days. */
    Outbreak(Outbreak original, NetworkContext context, RandomKeys keys) {
        people = new People(original.people);
        census = new DailyCensus(original.census);
        chances = new InfectionChances(original.chances, context, keys);
        contacts = new ContactHistory(original.contacts, context, keys, people, chances);
        campaign = original.campaign == null ? null : new VaccinationCampaign(context, keys, people, census, chances);
        if (campaign != null && original.campaign != null) {
            campaign.resume(original.campaign);
        }
        response = new TestTraceQuarantine(
                original.response, context, keys, people, census, contacts, onConfirmation(campaign));
        transmission = new Transmission(
                original.transmission, context, keys, people, census, chances, response::noteInfection);
    }

    private static Consumer<Person> onConfirmation(@Nullable VaccinationCampaign campaign) {
        return campaign == null ? person -> {} : campaign::noteCase;
    }
}
