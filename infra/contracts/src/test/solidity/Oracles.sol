// SPDX-License-Identifier: Apache-2.0
pragma solidity 0.8.37;

/// @notice A Chainlink price feed that anyone may set.
contract PriceFeed {
    uint8 public constant decimals = 8;

    /// @dev A real round id carries its phase above bit 64, so it overflows a 64-bit reader.
    uint80 private constant ROUND = (1 << 64) + 1;

    int256 private answer;
    uint256 private updatedAt;
    bool private alwaysFresh;

    function setFresh(int256 answer_) external {
        (answer, alwaysFresh) = (answer_, true);
    }

    function set(int256 answer_, uint256 updatedAt_) external {
        (answer, updatedAt, alwaysFresh) = (answer_, updatedAt_, false);
    }

    function latestRoundData() external view returns (uint80, int256, uint256, uint256, uint80) {
        uint256 time = alwaysFresh ? block.timestamp : updatedAt;
        return (ROUND, answer, time, time, ROUND);
    }
}

/// @notice Chainlink's L2 sequencer uptime feed: the answer is 0 while up and 1 while down, since `startedAt`.
contract SequencerFeed {
    bool private down;
    uint256 private since;

    function set(bool down_, uint256 since_) external {
        (down, since) = (down_, since_);
    }

    function latestRoundData() external view returns (uint80, int256, uint256, uint256, uint80) {
        return (1, down ? int256(1) : int256(0), since, block.timestamp, 1);
    }
}

/// @notice Chainalysis's sanctions oracle, with a list that anyone may edit.
contract SanctionsOracle {
    mapping(address => bool) public isSanctioned;

    function set(address account, bool sanctioned) external {
        isSanctioned[account] = sanctioned;
    }
}
