/**
 * Sensor network localization. Start at {@link org.cpra.snl.Network} and {@link
 * org.cpra.snl.Localizer}.
 */
package org.cpra.snl;
