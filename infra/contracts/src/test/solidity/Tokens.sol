// SPDX-License-Identifier: Apache-2.0
pragma solidity 0.8.37;

/// @notice What the dev chains' stablecoins share. Anyone may mint and freeze.
/// @dev The code is placed at a real token's address without running a constructor, hence `describe`.
abstract contract Stablecoin {
    string public symbol;
    uint8 public decimals;
    uint256 public totalSupply;
    mapping(address holder => uint256) public balanceOf;
    mapping(address holder => mapping(address spender => uint256)) public allowance;
    mapping(address holder => bool) internal frozen;

    event Transfer(address indexed from, address indexed to, uint256 value);
    event Approval(address indexed owner, address indexed spender, uint256 value);

    function describe(string calldata symbol_, uint8 decimals_) external {
        symbol = symbol_;
        decimals = decimals_;
    }

    function mint(address to, uint256 value) external {
        totalSupply += value;
        balanceOf[to] += value;
        emit Transfer(address(0), to, value);
    }

    function setFrozen(address holder, bool isFrozen) external {
        frozen[holder] = isFrozen;
    }

    function _move(address from, address to, uint256 value) internal {
        require(!frozen[from], "sender is frozen");
        require(balanceOf[from] >= value, "balance too low");
        balanceOf[from] -= value;
        balanceOf[to] += value;
        emit Transfer(from, to, value);
    }

    function _spendAllowance(address from, uint256 value) internal {
        require(allowance[from][msg.sender] >= value, "allowance too low");
        allowance[from][msg.sender] -= value;
    }

    function _approve(address spender, uint256 value) internal {
        allowance[msg.sender][spender] = value;
        emit Approval(msg.sender, spender, value);
    }
}

/// @notice A standard ERC-20 with a blocklist that stops both sending and receiving, like Circle's USDC.
contract CircleToken is Stablecoin {
    function isBlacklisted(address holder) external view returns (bool) {
        return frozen[holder];
    }

    function transfer(address to, uint256 value) external returns (bool) {
        require(!frozen[to], "recipient is frozen");
        _move(msg.sender, to, value);
        return true;
    }

    function transferFrom(address from, address to, uint256 value) external returns (bool) {
        require(!frozen[to], "recipient is frozen");
        _spendAllowance(from, value);
        _move(from, to, value);
        return true;
    }

    function approve(address spender, uint256 value) external returns (bool) {
        _approve(spender, value);
        return true;
    }
}

/// @notice Like the Binance-Peg tokens, whose `transferFrom` logs the lowered allowance after the Transfer.
contract PeggedToken is Stablecoin {
    function transfer(address to, uint256 value) external returns (bool) {
        _move(msg.sender, to, value);
        return true;
    }

    function transferFrom(address from, address to, uint256 value) external returns (bool) {
        _move(from, to, value);
        _spendAllowance(from, value);
        emit Approval(from, msg.sender, allowance[from][msg.sender]);
        return true;
    }

    function approve(address spender, uint256 value) external returns (bool) {
        _approve(spender, value);
        return true;
    }
}

/// @notice Like Ethereum's USDT: it returns nothing, and an allowance must pass through zero to change.
contract TetherToken is Stablecoin {
    function isBlackListed(address holder) external view returns (bool) {
        return frozen[holder];
    }

    function transfer(address to, uint256 value) external {
        _move(msg.sender, to, value);
    }

    function transferFrom(address from, address to, uint256 value) external {
        _spendAllowance(from, value);
        _move(from, to, value);
    }

    function approve(address spender, uint256 value) external {
        require(value == 0 || allowance[msg.sender][spender] == 0, "reset the allowance first");
        _approve(spender, value);
    }
}
