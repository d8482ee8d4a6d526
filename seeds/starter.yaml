# yaml-language-server: $schema=./seed.schema.json
# A kid-mock seed. Only `id` and `name` are required. Check your edits with `kid-mock validate`.
organizations:
  - id: 1
    name: My Studio
    products:
      # An Account System Product: its key acts for the games below through Kid-Target-Product-Id.
      - id: 99999
        name: My Account Service
        accountSystem: true
        # A key that starts with kgs_live_ is in live mode, and any other in test mode.
        apiKeys: [kgs_test_account]
        webhook:
          secret: account-secret
          # Without a URL, here or in --webhook-url, events are only captured in /_mock/deliveries.
          # url: http://localhost:3000/webhooks/account

      - id: 12345
        name: My Game
        apiKeys: [kgs_test_game]
        # For k-ID's SDKs. A page that is not on localhost needs { key: kgp_test_game, origins: [https://game.example] }.
        publishableKeys: [kgp_test_game]
        webhook:
          secret: game-secret
          # url: http://localhost:3000/webhooks/game
        # Younger players are PROHIBITED.
        minimumAge: 0
        permissions:
          - voice-chat
          # A parent cannot withhold an essential permission.
          - { name: multiplayer, essential: true }
          # Prohibited under 10, and managed by a guardian under 16.
          - { name: forums, minimumAge: 10, thresholdAge: 16 }
        # What the parent sees on the consent page.
        notices:
          - title: Account data
            text: We keep your nickname and scores.
        branding:
          color: "#3355ff"
        # To have the parent approve the account service together with the game:
        # essentialProductId: 99999
        # To change the rules in one place:
        # jurisdictions:
        #   BE: { minimumAge: 13, bannedPermissions: [voice-chat] }

# Children who already have consent. They come back after each reset.
# players:
#   - age: 10
#     jurisdiction: US-CA
#     approverEmail: parent@example.com
#     sessions:
#       - { productId: 12345, initiatorId: 99999, permissions: [voice-chat] }
