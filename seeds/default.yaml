# yaml-language-server: $schema=./seed.schema.json
# The built-in seed. The ids 99999 and 12345 are those of k-ID's Account System Product guide.
organizations:
  - id: 1
    name: Example Games
    products:
      - id: 99999
        name: Example Account
        accountSystem: true
        apiKeys: [kgs_test_account, kgs_live_account]
        webhook: { secret: account-secret }
        branding: { color: "#0f766e" }
        permissions:
          - { name: custom-username, essential: true }
          - public-profile
          - push-notifications
        notices:
          - title: One account
            text: Your sign-in name and avatar are shared by our games.

      - id: 12345
        name: Star Racer
        apiKeys: [kgs_test_game, kgs_live_game]
        publishableKeys: [kgp_test_game]
        webhook: { secret: game-secret }
        branding: { color: "#3355ff" }
        permissions:
          - { name: multiplayer, essential: true }
          - text-chat-private
          - voice-chat
          - in-game-purchases
          - loot-boxes-paid-gameplay-impacting
        notices:
          - title: Race data
            text: We keep your nickname, lap times and unlocked ships.
          - title: Chat safety
            text: Chat that another player reports is kept for 30 days.

      - id: 12346
        name: Puzzle Planet
        apiKeys: [kgs_test_bundle]
        publishableKeys: [kgp_test_bundle]
        webhook: { secret: bundle-secret }
        branding: { color: "#c2410c" }
        essentialProductId: 99999
        permissions:
          - leaderboard-and-rankings
          - { name: forums, minimumAge: 10, thresholdAge: 16, defaultOffUnder: 18 }
        preferences:
          - { name: daily-hours, type: numerical, question: Hours of play a day, min: 1, max: 8, default: 2 }
        notices:
          - title: Puzzle progress
            text: We keep the puzzles you solved and the hints you used.

      - id: 88888
        name: Example Launcher
        accountSystem: true
        apiKeys: [kgs_test_account2]
        webhook: { secret: account2-secret }
        branding: { color: "#7c3aed" }
        permissions: [online-status]
        notices:
          - title: Installed games
            text: We keep a list of the games you have installed.

  - id: 2
    name: Other Studio
    products:
      - id: 54321
        name: Castle Quest
        apiKeys: [kgs_test_other]
        webhook: { secret: other-secret }
        branding: { color: "#be185d" }
        minimumAge: 8
        automaticAgeAssurance: [GB]
        ageConflictDetection: true
        permissions: [text-chat-public, targeted-ads]
        notices:
          - title: Saved games
            text: We keep your castles and your guild's name.
