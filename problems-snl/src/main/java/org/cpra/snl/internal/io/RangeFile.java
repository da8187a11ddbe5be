package org.cpra.snl.internal.io;

import java.util.List;
import java.util.Map;
import org.cpra.snl.internal.model.Readings;

/** What a file of ranges holds. Only a MAT file has positions too; elsewhere they are empty. */
public record RangeFile(
    List<String> ids,
    Readings readings,
    Map<String, double[]> anchors,
    Map<String, double[]> truth) {}
