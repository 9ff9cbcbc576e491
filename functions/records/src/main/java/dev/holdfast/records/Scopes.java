package dev.holdfast.records;

import dev.holdfast.adapters.http.Request;
import dev.holdfast.adapters.views.Scope;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Access;

/** Whose payments a request is about. Users get their own; only an admin gets everybody's or somebody else's. */
final class Scopes {
    private Scopes() {}

    static Scope ofCaller(Request request) {
        Actor caller = request.actor();
        return caller.isAdmin() ? Scope.ALL : new Scope(caller.id());
    }

    static Scope ofPath(Request request) {
        String userId = request.path().id("userId");
        Access.require(request.actor().isAdmin() || request.actor().isUser(userId), "that user or an admin");
        return new Scope(userId);
    }
}
