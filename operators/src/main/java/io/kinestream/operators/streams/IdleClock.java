package io.kinestream.operators.streams;

/** Says when a silent stream is idle. Time in which the job was down or blocked does not count. */
public final class IdleClock {
  private final long idleMillis;
  private long nowMillis;

  /** When the job last started, or came out of a stall. */
  private long listeningSinceMillis;

  public IdleClock(long idleMillis, long nowMillis) {
    this.idleMillis = idleMillis;
    this.nowMillis = nowMillis;
    listeningSinceMillis = nowMillis;
  }

  /** The wall clock at the last tick, which is close enough for idleness. */
  public long nowMillis() {
    return nowMillis;
  }

  public void tick(long wallMillis) {
    noticeStall(wallMillis);
    nowMillis = wallMillis;
  }

  /** When a stream that was last heard at some time will be idle, as the wall clock now stands. */
  public long dueMillis(long heardMillis, long wallMillis) {
    noticeStall(wallMillis);
    return Math.max(heardMillis, listeningSinceMillis) + idleMillis;
  }

  private void noticeStall(long wallMillis) {
    if (wallMillis - nowMillis > Math.max(idleMillis / 2, SilenceTimer.STALL_MILLIS)) {
      listeningSinceMillis = wallMillis;
    }
  }
}
