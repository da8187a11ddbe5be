package org.cpra.snl.internal;

import java.util.List;
import java.util.Map;

/** What a file of ranges holds. Only a MAT file has positions too; elsewhere they are empty. */
public record Ranges(
    List<String> ids,
    Readings readings,
    Map<String, double[]> anchors,
    Map<String, double[]> truth) {}
