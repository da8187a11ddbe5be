package org.cpra.snl;

import java.util.Map;

/**
 * A network with the true positions of its sensors.
 *
 * @param network the ranges and anchors
 * @param truth positions by id; empty where they are not known
 */
public record Dataset(Network network, Map<String, double[]> truth) {}
