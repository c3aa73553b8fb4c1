const SILENCE_MS = 3000;
const RETRY_MS = 500;

/** Follows the coach for good, handing over only the newest state at each repaint. */
export function follow(handlers) {
  const socket = new WebSocket(`ws://${location.host}/api/live`);
  let watchdog = setTimeout(giveUp, SILENCE_MS);
  let repaint;

  function giveUp() {
    clearTimeout(watchdog);
    cancelAnimationFrame(repaint);
    socket.onmessage = socket.onclose = null;
    socket.close();
    handlers.onLost();
    setTimeout(follow, RETRY_MS, handlers);
  }

  socket.onclose = giveUp;
  socket.onmessage = ({ data }) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    cancelAnimationFrame(repaint);
    repaint = requestAnimationFrame(() => handlers.onState(JSON.parse(data)));
  };
}
