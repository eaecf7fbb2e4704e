// Package play has no code of its own. Its folders hold what happens in real time:
//   - loader loads a show together with its rig.
//   - flashing finds the passages that flash too fast.
//   - player is the frame loop.
//   - playback moves the playhead through cues, pauses and jumps.
//   - pattern draws the patterns that test a rig's pixels.
//   - memory paces the garbage collector, and gives back what a reload has freed.
//   - watch tells when a file has been saved.
//   - udpport shares UDP ports among those that listen, with their broadcasts and multicast groups.
//   - runner chooses what the player plays when nobody is at the keyboard.
//   - schedule reads a schedule, and says what should play at a time. Its folder edit changes one's text.
//   - sun works out sunrise and sunset.
//   - persist keeps what must outlast a restart.
//   - watchdog tells systemd that frames keep coming.
//   - speaker plays a show's song.
//   - capture reads live sound from another program, and starts that again when it fails.
//   - microphone lets shows follow a capture's levels and tempo.
//   - child runs the programs that play and capture sound.
//   - device keeps open each thing that a rig listens to, and passes on its commands.
//   - inputs turns buttons and OSC into commands, and sends OSC feedback.
//   - midiin turns MIDI into commands and a tempo.
//   - midiport finds MIDI devices by name, and shares the one reader of each.
//   - node receives sACN, Art-Net or DDP, and answers those who look for receivers.
//   - merge makes one universe of several sources, by their priorities.
//   - desk turns a lighting desk's channels into commands.
//   - pixelinput gathers the frames that another program sends for a show's input.
//   - mqtt takes commands from an MQTT broker, and tells it the player's state.
//   - homeassistant describes the player as Home Assistant's entities, and carries out what is done to those.
//   - keyboard turns keys into commands.
//   - multisync keeps several players in step.
//   - chase reads timecode, and works out where in a show that is.
package play
