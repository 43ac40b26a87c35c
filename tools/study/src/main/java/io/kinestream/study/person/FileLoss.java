package io.kinestream.study.person;

import java.util.List;

/**
 * A file of which some or all is missing from a report.
 *
 * @param subject whose it is; empty if that is not known
 * @param sentence names the file and the cause
 */
public record FileLoss(String subject, String file, String sentence) {
  public static long files(List<FileLoss> losses) {
    return losses.stream().map(FileLoss::file).distinct().count();
  }
}
