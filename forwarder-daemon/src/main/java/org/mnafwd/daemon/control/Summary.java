package org.mnafwd.daemon.control;

/** The result of a request that changes a node: what it now has. */
public record Summary(int ports, int routes) {}
